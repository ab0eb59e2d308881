// JLS 14.13: Each part of a for may be empty or a list, and continue runs the update.
public class ForParts {
  static int note(String what) {
    System.out.print(what + " ");
    return 0;
  }

  public static void main(String[] args) {
    int i, j;
    for (i = note("a"), j = 3 + note("b"); i < j + note("test"); i++, note("update"), j--) {
      if (i == 0) continue;
      note("body");
    }
    System.out.println(i + "" + j);
    for (;;)
      if (++i > 5) break;
    for (; i > 0;) i -= 4;
    System.out.println(i);
    for (new Object(), note("once"); i < 0; i++);
    System.out.println(i);
    for (int k = 0, limit = 5; k < limit; k++) {
      if (k == 1) k++;
      limit--;
      System.out.println(k);
    }
  }
}

// out: a b test update test body update test 21
// out: -2
// out: once 0
// out: 0
// out: 2
