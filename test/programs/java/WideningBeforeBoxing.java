// JLS 15.12.2: An overload that needs no boxing wins over any that does.
public class WideningBeforeBoxing {
  static String a(long x) { return "long"; }

  static String a(Integer x) { return "Integer"; }

  static String b(Object x) { return "Object"; }

  static String b(int x) { return "int"; }

  static String c(Number x) { return "Number"; }

  static String c(Object x) { return "Object"; }

  static String c(Long x) { return "Long"; }

  static String d(double x) { return "double"; }

  public static void main(String[] args) {
    Integer boxed = 1;
    System.out.println(a(1) + " " + a(boxed) + " " + b(boxed) + " " + b('c') + " " + b(1L));
    System.out.println(c(1) + " " + c(1L) + " " + c('c') + " " + d(boxed));
  }
}

// out: long Integer Object int Object
// out: Number Long Object double
