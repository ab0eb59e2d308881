// JLS 11.3.1: All that precedes a throw has happened, and nothing that follows it.
public class PreciseExceptions {
  static int field;

  public static void main(String[] args) {
    int a = 0, b = 0, zero = 0;
    int[] cells = new int[2];
    try {
      a = 1;
      cells[0] = field = ++b + (a = 2) / zero + (b = 50);
      a = 3;
    } catch (ArithmeticException e) {
      System.out.println(a + " " + b + " " + field + " " + cells[0]);
    }
    try {
      int unused = a / zero;
      System.out.println("not reached");
    } catch (ArithmeticException e) {
      System.out.println("an unused quotient still throws");
    }
    for (int i = 0; i < zero; i++) a = b / zero;
    System.out.println(a);
  }
}

// out: 2 1 0 0
// out: an unused quotient still throws
// out: 2
