// JLS 12.4.2: An initialiser's exception is wrapped, an Error is not, and the class stays unusable.
public class FailedInitialization {
  static int zero;

  static class Broken {
    static int value = 1 / zero;

    static void call() {}
  }

  static class Heir extends Broken {
    static { System.out.println("never"); }
  }

  static class Fatal {
    static int value;
    static {
      if (zero == 0) throw new Error("fatal");
    }
  }

  public static void main(String[] args) {
    try {
      System.out.println(Broken.value);
    } catch (ExceptionInInitializerError e) {
      System.out.println(e.getCause());
    }
    try {
      Broken.call();
    } catch (NoClassDefFoundError e) {
      System.out.println("still broken");
    }
    try {
      new Heir();
    } catch (NoClassDefFoundError e) {
      System.out.println("and its heir");
    }
    try {
      Fatal.value = 1;
    } catch (Error e) {
      System.out.println(e);
    }
  }
}

// out: java.lang.ArithmeticException: / by zero
// out: still broken
// out: and its heir
// out: java.lang.Error: fatal
