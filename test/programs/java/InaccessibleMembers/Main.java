// JLS 6.6.1: What cannot be accessed is not inherited, and takes no part in overloading; public members of a
// hidden class are.
import tools.Tool;

public class Main {
  static String name = "outer field";

  static String label() { return "outer method"; }

  static class Mine extends Tool {
    String show() { return name + ", " + label(); }
  }

  public static void main(String[] args) {
    Tool tool = new Tool();
    System.out.println(tool.use(1) + " " + tool.use("s") + " " + tool.useInside());
    System.out.println(new Mine().show());
    System.out.println(tool.inherited() + " " + tool.size + " " + Tool.make());
  }
}

// out: long Object intString
// out: outer field, outer method
// out: inherited 2 hidden
