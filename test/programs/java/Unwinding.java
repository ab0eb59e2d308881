// JLS 11.3: An exception leaves each frame in turn, running its finally block.
public class Unwinding {
  static int descend(int depth) throws Exception {
    try {
      if (depth == 3) throw new Exception("bottom");
      return descend(depth + 1);
    } catch (Exception e) {
      if (depth == 1) return -1;
      System.out.println("passing " + depth);
      throw e;
    } finally {
      System.out.println("leaving " + depth);
    }
  }

  public static void main(String[] args) throws Exception { System.out.println(descend(0)); }
}

// out: passing 3
// out: leaving 3
// out: passing 2
// out: leaving 2
// out: leaving 1
// out: leaving 0
// out: -1
