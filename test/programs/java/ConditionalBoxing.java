// JLS 15.25: Boxed numbers in ?: are unboxed and promoted; unrelated references meet at a common type.
public class ConditionalBoxing {
  static class Base {
    String name() { return "base"; }
  }

  static class Left extends Base {}

  static class Right extends Base {
    String name() { return "right"; }
  }

  public static void main(String[] args) {
    boolean yes = args.length == 0;
    Integer one = 1, none = null;
    Double two = 2.0;
    Object promoted = yes ? one : two;
    System.out.println(promoted);
    Object kept = yes ? one : "text";
    System.out.println(kept);
    Integer absent = yes ? null : 0;
    System.out.println(absent);
    try {
      Integer failed = yes ? none : 0;
      System.out.println(failed);
    } catch (NullPointerException e) {
      System.out.println("unboxed null");
    }
    System.out.println((yes ? new Right() : new Left()).name());
    System.out.println(yes ? 1 : "s");
  }
}

// out: 1.0
// out: 1
// out: null
// out: unboxed null
// out: right
// out: 1
