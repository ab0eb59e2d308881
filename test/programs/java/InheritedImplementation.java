// JLS 8.1.4: A method inherited from a class that knows no interface can implement one, or two.
public class InheritedImplementation {
  interface Named {
    String name();
  }
  interface Labelled {
    String name();
  }

  static class Plain {
    public String name() { return "plain"; }
  }

  static class Both extends Plain implements Named, Labelled {}

  static class Again extends Both implements Named {
    public String name() { return "again, was " + super.name(); }
  }

  public static void main(String[] args) {
    Named named = new Both();
    Labelled labelled = new Again();
    System.out.println(named.name());
    System.out.println(labelled.name());
    System.out.println(new Plain() instanceof Named);
  }
}

// out: plain
// out: again, was plain
// out: false
