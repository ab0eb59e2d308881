// JLS 11.3: An exception that nothing catches ends the program, after its finally blocks.
public class UncaughtException {
  public static void main(String[] args) {
    try {
      System.out.println("before");
      throw new IllegalStateException("unhandled");
    } finally {
      System.out.println("finally");
    }
  }
}

// out: before
// out: finally
// throws: IllegalStateException: unhandled
