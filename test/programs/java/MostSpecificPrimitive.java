// JLS 15.12.2: Among overloads that fit, the narrowest wins; an argument never narrows.
public class MostSpecificPrimitive {
  static String a(short x) { return "short"; }

  static String a(int x) { return "int"; }

  static String a(double x) { return "double"; }

  static String b(long x) { return "long"; }

  static String b(float x) { return "float"; }

  static String b(char x) { return "char"; }

  static String c(float x) { return "float"; }

  static String c(double x) { return "double"; }

  static String d(int x, long y) { return "int,long"; }

  static String d(long x, long y) { return "long,long"; }

  static String d(double x, double y) { return "double,double"; }

  public static void main(String[] args) {
    byte small = 1;
    System.out.println(a(small) + " " + a('c') + " " + a(1) + " " + a(1L) + " " + a(1f));
    System.out.println(b(small) + " " + b('c') + " " + b(65) + " " + c(1L) + " " + c(1.0));
    System.out.println(d(1, 1) + " " + d(1L, 1) + " " + d(1, 1f));
    System.out.println(
        Math.round(1L << 40) + " " + Math.max(1, 2L) + " " + Math.abs('a') + " " + Math.min(1, 2f));
  }
}

// out: short int int double double
// out: long char long float double
// out: int,long long,long double,double
// out: 2147483647 2 97 1.0
