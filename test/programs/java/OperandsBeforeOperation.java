// JLS 15.7.2: Both operands are evaluated before an operator can fail, and none after one has failed.
public class OperandsBeforeOperation {
  static int note(String what, int value) {
    System.out.println(what);
    return value;
  }

  static int fail(String what) { throw new IllegalStateException(what); }

  public static void main(String[] args) {
    try {
      System.out.println(note("dividend", 1) / note("divisor", 0) + note("never", 1));
    } catch (ArithmeticException e) {
      System.out.println(e.getMessage());
    }
    try {
      System.out.println(fail("left") / 0);
    } catch (IllegalStateException e) {
      System.out.println(e.getMessage());
    }
    System.out.println(0 * note("times zero", 5));
    System.out.println(note("and zero", 5) & 0);
    System.out.println(note("same", 1) - note("same", 1));
  }
}

// out: dividend
// out: divisor
// out: / by zero
// out: left
// out: times zero
// out: 0
// out: and zero
// out: 0
// out: same
// out: same
// out: 0
