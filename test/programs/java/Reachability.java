// JLS 14.20: Methods may end in an endless loop or a throw, and if (false) hides nothing from the compiler.
public class Reachability {
  static final boolean DEBUG = false;

  static int endless(int n) {
    while (true)
      if (++n > 3) return n;
  }

  static int constantTest(int n) {
    for (; 1 < 2;) {
      if (n++ > 3) return n;
    }
  }

  static int doLoop() {
    do {
      return 1;
    } while (DEBUG);
  }

  static int innerBreak() {
    while (!DEBUG) {
      for (;;) break;
      switch (1) {
        default: break;
      }
      return 2;
    }
  }

  static int brokenBreak() {
    for (;;) {
      try {
        break;
      } finally {
        return 3;
      }
    }
  }

  static int allCases(int n) {
    switch (n) {
      case 0: return 4;
      default: throw new Error();
    }
  }

  static int afterIf() {
    if (true) return 5;
    return -5;
  }

  public static void main(String[] args) {
    if (DEBUG) {
      System.out.println("debug");
    }
    System.out.println(endless(0) + " " + constantTest(0) + " " + doLoop() + innerBreak() + brokenBreak()
        + allCases(0) + afterIf());
  }
}

// out: 4 5 12345
