// JLS 14.10: In a switch, break leaves the switch and continue goes on with the loop.
public class SwitchInLoop {
  public static void main(String[] args) {
  scan:
    for (int i = 0;; i++) {
      switch (i % 4) {
        case 0: continue;
        case 1:
          switch (i) {
            case 1: break;
            default: break scan;
          }
          System.out.println("after inner switch");
          break;
        case 2:
          for (int j = 0;; j++)
            if (j == 2) break;
          System.out.println("after inner loop");
        default: System.out.println("default " + i);
      }
      System.out.println("end of " + i);
    }
  }
}

// out: after inner switch
// out: end of 1
// out: after inner loop
// out: default 2
// out: end of 2
// out: default 3
// out: end of 3
