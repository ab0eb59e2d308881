// JLS 16.2.14: A try statement assigns what its block and all its catches do, or what its finally block does.
public class AssignedInTry {
  static void test(String text) {
    int parsed, closed, jumped;
    final int last;
    try {
      parsed = Integer.parseInt(text);
    } catch (NumberFormatException e) {
      parsed = -1;
    } finally {
      closed = 1;
    }
  block:
    try {
      if (parsed < 0) break block;
    } finally {
      System.out.println("checked");
    }
  leave:
    {
      try {
        break leave;
      } finally {
        jumped = 2;
      }
    }
    try {
      parsed++;
    } finally {
      last = parsed;
    }
    System.out.println(parsed + " " + closed + " " + jumped + " " + last);
  }

  public static void main(String[] args) {
    test("41");
    test("x");
  }
}

// out: checked
// out: 42 1 2 42
// out: checked
// out: 0 1 2 0
