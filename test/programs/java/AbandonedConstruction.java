// JLS 12.5: A constructor that throws skips the rest, but an object that escaped lives on.
public class AbandonedConstruction {
  static Base escaped;

  static class Base {
    int first = 1;

    Base(boolean fail) {
      escaped = this;
      if (fail) throw new IllegalArgumentException("refused");
    }
  }

  static class Derived extends Base {
    int second = 2;

    Derived(boolean fail) {
      super(fail);
      System.out.println("finished");
    }
  }

  public static void main(String[] args) {
    Derived made = null;
    try {
      made = new Derived(true);
    } catch (IllegalArgumentException e) {
      System.out.println(e.getMessage());
    }
    System.out.println(made + " " + escaped.first + " " + ((Derived) escaped).second);
  }
}

// out: refused
// out: null 1 0
