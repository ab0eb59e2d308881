// JLS 6.3.1: A class of the program hides the one in java.lang, which its full name still reaches.
public class ShadowedLibraryClass {
  public static void main(java.lang.String[] args) {
    System.out.println(new String("mine"));
    System.out.println(Math.abs(-1) + " " + java.lang.Math.abs(-1));
    System.out.println("literal".length());
    java.lang.Object any = new Object();
    System.out.println(any instanceof Object);
    any = new String("");
    System.out.println(any instanceof Object);
    System.out.println(any instanceof java.lang.String);
  }
}

class String {
  private final java.lang.String text;

  String(java.lang.String text) { this.text = text; }

  public java.lang.String toString() { return "<" + text + ">"; }
}

class Math {
  static int abs(int n) { return 42; }
}

class Object {}

// out: <mine>
// out: 42 1
// out: 7
// out: true
// out: false
// out: false
