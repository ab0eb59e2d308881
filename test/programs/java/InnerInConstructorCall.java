// JLS 8.8.5.1: The arguments of super(...) may use the enclosing object, and declare classes.
public class InnerInConstructorCall {
  interface Supply {
    String get();
  }

  static class Base {
    final String got;

    Base(Supply supply) { got = supply.get(); }
  }

  String name = "outer";

  class Inner extends Base {
    Inner(final int n) {
      super(new Supply() {
        public String get() {
          return name + n;
        }
      });
    }

    Inner() { this(name.length()); }
  }

  static class Nested extends Base {
    Nested(final String word) {
      super(new Supply() {
        public String get() {
          return word + word;
        }
      });
    }
  }

  public static void main(String[] args) {
    InnerInConstructorCall outer = new InnerInConstructorCall();
    System.out.println(outer.new Inner(1).got + " " + outer.new Inner().got + " " + new Nested("ab").got);
  }
}

// out: outer1 outer5 abab
