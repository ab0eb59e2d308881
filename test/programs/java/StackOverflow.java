// JLS 11.5.2: Endless recursion is an Error that can be caught, after which the program goes on.
public class StackOverflow {
  static int depth, unwound;

  static void dive() {
    depth++;
    try {
      dive();
    } finally {
      unwound++;
    }
  }

  static long sum(int n) { return n == 0 ? 0 : n + sum(n - 1); }

  public static void main(String[] args) {
    try {
      try {
        dive();
      } catch (Exception e) {
        System.out.println("not an Exception");
      }
    } catch (StackOverflowError e) {
      System.out.println(e.getClass().getName() + " " + (e instanceof VirtualMachineError));
    }
    System.out.println(depth > 1000 && unwound > 1000);
    System.out.println(sum(5000));
  }
}

// out: java.lang.StackOverflowError true
// out: true
// out: 12502500
