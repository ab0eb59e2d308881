// JLS 12.4.1: A class's initialiser runs in the middle of an expression, and may change what the rest reads.
public class InitializationInsideExpression {
  static int x = 1;
  static long[] cells = {1};

  static class First {
    static int value = x *= 10;
  }

  static class Second {
    static long value = cells[0] = 100;
  }

  static class Third {
    static int value;
    static { x = -1; }
  }

  static class Fourth {
    static int limit = 3;
    static { System.out.println("Fourth"); }
  }

  public static void main(String[] args) {
    System.out.println(x + First.value + x);
    System.out.println(cells[0] + Second.value + cells[0]);
    Third.value = x;
    System.out.println(Third.value + " " + x);
    for (int i = 0; i < 0; i++) x += Fourth.limit;
    if (x > 0 && Fourth.limit > 0) System.out.println("never");
    System.out.println("not yet");
    for (int i = 0; i < Fourth.limit; i++) x++;
    System.out.println(x);
  }
}

// out: 21
// out: 201
// out: 10 -1
// out: not yet
// out: Fourth
// out: 2
