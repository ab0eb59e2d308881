// JLS 9.4.1: A method that arrives along several paths has one implementation.
public class InterfaceDiamond {
  interface Node {
    int weight();
  }
  interface Left extends Node {
    String left();
  }
  interface Right extends Node {
    public abstract int weight();
    int weight(int factor);
  }
  abstract interface Join extends Left, Right {}

  static class Both implements Join {
    public int weight() { return 3; }

    public int weight(int factor) { return factor * weight(); }

    public String left() { return "left"; }
  }

  public static void main(String[] args) {
    Join join = new Both();
    Left left = join;
    Right right = (Right) left;
    Node node = right;
    System.out.println(join.weight() + " " + left.weight() + " " + right.weight(2) + " " + node.weight() + " "
        + join.left());
    System.out.println((node instanceof Join) + " " + (left == right));
  }
}

// out: 3 3 6 3 left
// out: true true
