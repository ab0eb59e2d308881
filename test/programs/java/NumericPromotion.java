// JLS 5.6: Operands are promoted to int at least, and to the wider of the two.
public class NumericPromotion {
  static String of(byte x) { return "byte"; }

  static String of(short x) { return "short"; }

  static String of(char x) { return "char"; }

  static String of(int x) { return "int"; }

  static String of(long x) { return "long"; }

  static String of(float x) { return "float"; }

  static String of(double x) { return "double"; }

  public static void main(String[] args) {
    byte b = 100;
    short s = 1;
    char c = 1;
    long l = 1;
    float f = 1;
    System.out.println(of(b) + " " + of(+b) + " " + of(-c) + " " + of(~s) + " " + of(b++) + " " + of((c)));
    System.out.println(of(b + b) + " " + of(c * s) + " " + of(b & b) + " " + of(c + l) + " " + of(l * f) + " "
        + of(f / 1.0));
    System.out.println(of(b << l) + " " + of(l >> b) + " " + of(b += 1.0) + " " + of(s = 2));
    System.out.println(b * b);
    int million = 1000000;
    System.out.println(million * million * l + " " + l * million * million);
    System.out.println(1 / 2 * 2.0 + " " + 2.0 * 1 / 2);
  }
}

// out: byte int int int byte char
// out: int int int long float double
// out: int long byte short
// out: 10404
// out: -727379968 1000000000000
// out: 0.0 1.0
