// JLS 12.8: System.exit ends the program at once: no catch or finally block runs.
public class ExitSkipsFinally {
  static void leave() {
    try {
      System.out.println("leaving");
      System.exit(0);
    } catch (Throwable e) {
      System.out.println("caught");
    } finally {
      System.out.println("finally");
    }
  }

  public static void main(String[] args) {
    try {
      leave();
    } finally {
      System.out.println("outer finally");
    }
  }
}

// out: leaving
// exit: 0
