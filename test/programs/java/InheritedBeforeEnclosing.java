// JLS 6.5.6: An inherited member hides one of an enclosing scope, but a private one is not inherited.
public class InheritedBeforeEnclosing {
  static class Base {
    String field = "inherited";
    private String secret = "base secret";

    String method() { return "inherited"; }

    private String hidden() { return "base hidden"; }
  }

  String field = "outer", secret = "outer secret";

  String method() { return "outer"; }

  String hidden() { return "outer hidden"; }

  class Inner extends Base {
    void show() {
      System.out.println(field + " " + method());
      System.out.println(secret + ", " + hidden());
      System.out.println(super.secret + ", " + super.hidden());
      System.out.println(InheritedBeforeEnclosing.this.field);
    }
  }

  public static void main(String[] args) {
    new InheritedBeforeEnclosing().new Inner().show();
    final String field = "local", secret = "local secret";
    new Base() {
      void show() {
        System.out.println(field + ", " + secret);
      }
    }.show();
  }
}

// out: inherited inherited
// out: outer secret, outer hidden
// out: base secret, base hidden
// out: outer
// out: inherited, local secret
