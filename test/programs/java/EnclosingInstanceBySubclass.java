// JLS 15.9.2: An inherited inner class is enclosed by the innermost object of which it is a member.
public class EnclosingInstanceBySubclass {
  static class Tree {
    String name;

    Tree(String name) { this.name = name; }

    class Leaf {
      String tree() { return name; }
    }
  }

  static class Oak extends Tree {
    Oak(String name) { super(name); }

    class Branch {
      Leaf grow() { return new Leaf(); }

      class Bud extends Leaf {}
    }

    class Graft extends Tree {
      Graft() { super("graft"); }

      Leaf grow() { return new Leaf(); }

      Leaf borrow() { return Oak.this.new Leaf(); }

      class Bud extends Leaf {}

      Leaf odd() {
        return new Leaf() {};
      }
    }
  }

  public static void main(String[] args) {
    Oak oak = new Oak("oak");
    System.out.println(oak.new Branch().grow().tree() + " " + oak.new Branch().new Bud().tree());
    Oak.Graft graft = oak.new Graft();
    System.out.println(graft.grow().tree() + " " + graft.borrow().tree() + " " + graft.new Bud().tree() + " "
        + graft.odd().tree());
  }
}

// out: oak oak
// out: graft oak graft graft
