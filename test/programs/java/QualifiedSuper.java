// JLS 15.11.2: An inner class can reach what its outer class hides or overrides.
public class QualifiedSuper {
  static class Base {
    protected int size = 1;

    String name() { return "base"; }

    static String kind() { return "static"; }
  }

  static class Derived extends Base {
    int size = 2;

    String name() { return "derived"; }

    class Inner {
      String show() {
        Derived.super.size += 10;
        return Derived.super.name() + " " + Derived.this.name() + " " + Derived.super.size + " " + size;
      }
    }

    String viaSuper() {
      super.size++;
      return super.kind() + " " + super.size;
    }
  }

  public static void main(String[] args) {
    Derived derived = new Derived();
    System.out.println(derived.new Inner().show());
    System.out.println(derived.viaSuper());
  }
}

// out: base derived 11 2
// out: static 12
