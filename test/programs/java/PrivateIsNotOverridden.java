// JLS 8.4.6: A subclass's method does not override a private one of the same signature.
public class PrivateIsNotOverridden {
  static class Base {
    private String who() { return "base"; }

    String ask() { return who(); }

    static String askOf(Base other) { return other.who(); }
  }

  static class Middle extends Base {
    String who() { return "middle"; }

    String askAgain() { return who(); }
  }

  static class Leaf extends Middle {
    String who() { return "leaf"; }
  }

  static class Odd extends Base {
    private int who() { return 3; }
  }

  public static void main(String[] args) {
    Leaf leaf = new Leaf();
    System.out.println(
        leaf.ask() + " " + leaf.askAgain() + " " + Base.askOf(leaf) + " " + ((Base) leaf).who());
    System.out.println(new Odd().who() + new Odd().ask());
  }
}

// out: base leaf base base
// out: 3base
