// JLS 8.8.7: A class without a constructor gets one that calls super(). A method may have the class's name.
public class DefaultConstructors {
  static class Base {
    Base() { System.out.println("base"); }

    Base(int unused) { System.out.println("never"); }
  }

  static class Middle extends Base {
    void Middle() { System.out.println("a method"); }
  }

  static class Leaf extends Middle {
    Leaf(int n) { System.out.println("leaf " + n); }
  }

  static class Single {
    static final Single ONLY = new Single();

    private Single() { System.out.println("single"); }
  }

  public static void main(String[] args) {
    new Middle();
    new Leaf(1).Middle();
    System.out.println(Single.ONLY == Single.ONLY);
  }
}

// out: base
// out: base
// out: leaf 1
// out: a method
// out: single
// out: true
