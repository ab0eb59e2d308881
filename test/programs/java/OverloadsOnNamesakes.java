// JLS 8.4.2: Signatures differ when their classes do, even if the classes' simple names are the same.
public class OverloadsOnNamesakes {
  static class Left {
    static class Node {}
  }

  static class Right {
    static class Node {}
  }

  static class Visitor {
    String visit(Left.Node node) { return "left"; }

    String visit(Right.Node node) { return "right"; }

    String visit(Left.Node[] nodes) { return "lefts"; }

    String visit(Left.Node[][] nodes) { return "grid"; }

    String visit_int() { return "underscore"; }

    String visit$I() { return "dollar"; }

    String visit(int n) { return "int"; }
  }

  public static void main(String[] args) {
    Visitor v = new Visitor() {
      String visit(Right.Node node) {
        return "RIGHT";
      }
    };
    System.out.println(v.visit(new Left.Node()) + " " + v.visit(new Right.Node()) + " "
        + v.visit(new Left.Node[0]) + " " + v.visit(new Left.Node[0][]));
    System.out.println(v.visit_int() + " " + v.visit$I() + " " + v.visit(1));
  }
}

// out: left RIGHT lefts grid
// out: underscore dollar int
