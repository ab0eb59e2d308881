// JLS 4.2.3: The two zeros compare equal, but are told apart by division. An int has only one.
public class SignedZero {
  public static void main(String[] args) {
    double plus = 0.0, minus = -plus;
    int zero = 0, negative = -5;
    System.out.println(minus + " " + (plus == minus) + " " + (minus < plus));
    System.out.println(1 / plus + " " + 1 / minus);
    System.out.println((0.0 - plus) + " " + (minus + minus) + " " + (minus + plus) + " " + minus * -1);
    System.out.println(Math.min(plus, minus) + " " + Math.max(plus, minus));
    System.out.println(1.0 / -zero);
    System.out.println(1.0 / (zero * negative));
    System.out.println(1.0 / (negative % 5));
    System.out.println(1.0 / (zero / negative));
    System.out.println(1.0 / (int) -0.5);
    System.out.println(1.0 / (long) minus);
    System.out.println(1.0 / (negative / 7));
    System.out.println((float) minus);
  }
}

// out: -0.0 true false
// out: Infinity -Infinity
// out: 0.0 -0.0 0.0 0.0
// out: -0.0 0.0
// out: Infinity
// out: Infinity
// out: Infinity
// out: Infinity
// out: Infinity
// out: Infinity
// out: Infinity
// out: -0.0
