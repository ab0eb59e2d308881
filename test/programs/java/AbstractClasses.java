// JLS 8.1.1.1: An abstract class may leave an interface's methods out, and make a concrete method abstract
// again.
public class AbstractClasses {
  interface Sized {
    int size();
  }

  static abstract class Base implements Sized {
    int doubled() { return 2 * size(); }

    public abstract String toString();

    String kind() { return "base"; }
  }

  static abstract class Middle extends Base {
    abstract String kind();
  }

  static class Leaf extends Middle {
    public int size() { return 4; }

    public String toString() { return "leaf"; }

    String kind() { return "concrete"; }
  }

  public static void main(String[] args) {
    Base base = new Leaf();
    System.out.println(base.size() + " " + base.doubled() + " " + base + " " + base.kind());
  }
}

// out: 4 8 leaf concrete
