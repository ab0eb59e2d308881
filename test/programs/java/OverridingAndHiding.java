// JLS 8.4.6: Instance methods are chosen by the object's class, static ones by the expression's type.
public class OverridingAndHiding {
  static class Base {
    static String kind() { return "base kind"; }

    String name() { return "base name"; }

    String both() { return kind() + ", " + name(); }

    static String only() { return kind(); }
  }

  static class Derived extends Base {
    static String kind() { return "derived kind"; }

    public String name() { return "derived name"; }
  }

  public static void main(String[] args) {
    Base base = new Derived();
    System.out.println(base.kind());
    System.out.println(base.name());
    System.out.println(base.both());
    System.out.println(((Derived) base).kind());
    System.out.println(((Base) new Derived()).name());
    System.out.println(Derived.only());
  }
}

// out: base kind
// out: derived name
// out: base kind, derived name
// out: derived kind
// out: derived name
// out: base kind
