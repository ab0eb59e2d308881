// JLS 14.19.2: The value to return is fixed before the finally block runs.
public class FinallyKeepsResult {
  static int counter;

  static int number() {
    int n = 1;
    try {
      return n;
    } finally {
      n = 2;
    }
  }

  static long wide() {
    long n = 1L << 40;
    try {
      return n++;
    } finally {
      n = other();
    }
  }

  static long other() { return -1L << 50; }

  static StringBuffer object() {
    StringBuffer text = new StringBuffer("a");
    try {
      return text;
    } finally {
      text.append("b");
      text = null;
    }
  }

  static int cancelled() {
    try {
      return 1;
    } finally {
    inner:
      try {
        return 2;
      } finally {
        break inner;
      }
    }
  }

  static int field() {
    try {
      return ++counter;
    } finally {
      counter += 10;
    }
  }

  public static void main(String[] args) {
    System.out.println(
        number() + " " + wide() + " " + object() + " " + cancelled() + " " + field() + " " + counter);
  }
}

// out: 1 1099511627776 ab 1 1 11
