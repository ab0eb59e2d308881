// JLS 14.10: A switch block is one scope, so a later case can use a variable whose declaration it skipped.
public class SwitchScope {
  public static void main(String[] args) {
    for (int i = 0; i < 3; i++) {
      switch (i) {
        case 0:
          int shared = 10;
          long wide;
          System.out.println(shared);
          break;
        case 1:
          shared = 20;
          wide = 1L << 40;
          System.out.println(shared + wide);
        default: shared = 30; System.out.println(shared);
      }
    }
    String shared = "free again";
    System.out.println(shared);
  }
}

// out: 10
// out: 1099511627796
// out: 30
// out: 30
// out: free again
