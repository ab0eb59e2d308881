// JLS 14.17: Throwing null throws a NullPointerException, and a failure in the operand comes first.
public class ThrowNull {
  static RuntimeException make(int divisor) { return new IllegalStateException("made " + 1 / divisor); }

  public static void main(String[] args) {
    try {
      IllegalStateException none = null;
      throw none;
    } catch (IllegalStateException e) {
      System.out.println("wrong");
    } catch (NullPointerException e) {
      System.out.println("null pointer");
    }
    try {
      throw null;
    } catch (NullPointerException e) {
      System.out.println("literal too");
    }
    for (int i = 0; i < 2; i++) {
      try {
        throw make(i);
      } catch (RuntimeException e) {
        System.out.println(e);
      }
    }
  }
}

// out: null pointer
// out: literal too
// out: java.lang.ArithmeticException: / by zero
// out: java.lang.IllegalStateException: made 1
