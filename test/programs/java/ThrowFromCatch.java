// JLS 11.3: An exception from a catch clause is not offered to its sibling clauses.
public class ThrowFromCatch {
  public static void main(String[] args) {
    try {
      try {
        throw new IllegalStateException("first");
      } catch (IllegalStateException e) {
        e = new IllegalStateException("second");
        throw new ArithmeticException(e.getMessage());
      } catch (ArithmeticException e) {
        System.out.println("sibling");
      } finally {
        System.out.println("finally");
      }
    } catch (ArithmeticException e) {
      System.out.println("outer " + e.getMessage());
    }
  }
}

// out: finally
// out: outer second
