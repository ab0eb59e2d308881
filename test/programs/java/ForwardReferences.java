// JLS 6.3: Classes and members can be used above their declarations.
public class ForwardReferences {
  public static void main(String[] args) {
    System.out.println(new Leaf().depth() + " " + isEven(9) + " " + LAST + " " + Leaf.Tag.NAME);
  }

  static boolean isEven(int n) { return n == 0 || isOdd(n - 1); }

  static boolean isOdd(int n) { return n != 0 && isEven(n - 1); }

  static final int LAST = Root.FIRST + 1;
}

class Leaf extends Branch {
  int depth() { return super.depth() + 1; }
}

class Branch extends Root {
  int depth() { return super.depth() + 1; }
}

class Root {
  static final int FIRST = 1;

  int depth() { return 0; }

  interface Tag {
    String NAME = "tag";
  }
}

// out: 2 false 2 tag
