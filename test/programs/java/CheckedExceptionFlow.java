// JLS 11.2: Only what can escape must be declared.
public class CheckedExceptionFlow {
  static void risky() throws java.io.IOException { throw new java.io.FileNotFoundException("lost"); }

  static int discarded() {
    try {
      risky();
      throw new Exception();
    } finally {
      return 1;
    }
  }

  static int narrower() {
    try {
      risky();
    } catch (java.io.FileNotFoundException e) {
      return 2;
    } catch (java.io.IOException e) {
      return -2;
    }
    return 0;
  }

  static int broad() {
    try {
      return 3;
    } catch (Exception e) {
      return -3;
    } catch (Throwable e) {
      return -4;
    }
  }

  static int declaredOnly() throws CloneNotSupportedException, Error { return 4; }

  public static void main(String[] args) throws Throwable {
    System.out.println(discarded() + " " + narrower() + " " + broad() + " " + declaredOnly());
  }
}

// out: 1 2 3 4
