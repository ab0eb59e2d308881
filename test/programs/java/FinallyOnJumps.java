// JLS 14.19.2: Break and continue run each finally block that they cross, innermost first.
public class FinallyOnJumps {
  public static void main(String[] args) {
  outer:
    for (int i = 0; i < 3; i++) {
      try {
        for (int j = 0; j < 2; j++) {
          try {
            if (i == 0) continue outer;
            if (i == 1) break;
            break outer;
          } finally {
            System.out.println("inner " + i + j);
          }
        }
        System.out.println("after inner loop");
      } finally {
        System.out.println("outer " + i);
      }
    }
    try {
      try {
        throw new Error("pending");
      } finally {
        try {
          throw new Exception("handled");
        } catch (Exception e) {
          System.out.println(e.getMessage());
        }
      }
    } catch (Error e) {
      System.out.println(e.getMessage());
    }
  }
}

// out: inner 00
// out: outer 0
// out: inner 10
// out: after inner loop
// out: outer 1
// out: inner 20
// out: outer 2
// out: handled
// out: pending
