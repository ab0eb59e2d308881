// JLS 11.5: A program's exceptions have fields and overrides, messages and causes.
public class ExceptionClasses {
  static class Refusal extends Exception {
    final int code;

    Refusal(int code) {
      super("code " + code);
      this.code = code;
    }
  }

  static class Custom extends RuntimeException {
    String message = "own field", stack = "own stack", name = "own name";

    public String getMessage() { return "computed"; }
  }

  public static void main(String[] args) {
    try {
      try {
        throw new Refusal(7);
      } catch (Refusal e) {
        throw new IllegalStateException("wrapped", e);
      }
    } catch (RuntimeException e) {
      System.out.println(e);
      System.out.println(e.getCause() + " " + ((Refusal) e.getCause()).code + " " + e.getCause().getCause());
    }
    Custom custom = new Custom();
    System.out.println(custom + ", " + custom.message + ", " + custom.stack + ", " + custom.name);
    System.out.println(new Exception().getMessage());
    System.out.println(new Error(""));
    System.out.println(new RuntimeException(new Refusal(1)).getMessage());
  }
}

// out: java.lang.IllegalStateException: wrapped
// out: ExceptionClasses$Refusal: code 7 7 null
// out: ExceptionClasses$Custom: computed, own field, own stack, own name
// out: null
// out: java.lang.Error: 
// out: ExceptionClasses$Refusal: code 1
