// JLS 3.4: An escaped line terminator ends a comment, and an escaped star and slash close one.
public class EscapedLineTerminator {
  public static void main(String[] args) {
    int n = 1;
    // the rest of this line runs \u000a n += 10;
    // and of this one \u000d n += 100;
    // but not of this one \\u000a n += 1000;
    /* closed early \u002a\u002f n += 10000;
    System.out.println(n);
  }
}

// out: 10111
