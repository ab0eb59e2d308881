// JLS 14.19.2: A finally block that completes abruptly replaces whatever was under way.
public class FinallyOverrides {
  static int overReturn() {
    try {
      return 1;
    } finally {
      return 2;
    }
  }

  static int overThrow() {
    try {
      throw new Error();
    } finally {
      return 3;
    }
  }

  static int breakOverReturn() {
    while (true) {
      try {
        return -1;
      } finally {
        break;
      }
    }
    return 4;
  }

  static int continueOverThrow() {
    int n = 0;
    for (; n < 5; n++) {
      try {
        throw new RuntimeException();
      } finally {
        continue;
      }
    }
    return n;
  }

  static int throwOverReturn() {
    try {
      return -1;
    } finally {
      throw new IllegalStateException("six");
    }
  }

  public static void main(String[] args) {
    System.out.println(
        overReturn() + " " + overThrow() + " " + breakOverReturn() + " " + continueOverThrow());
    try {
      throwOverReturn();
    } catch (IllegalStateException e) {
      System.out.println(e.getMessage());
    }
  }
}

// out: 2 3 4 5
// out: six
