// JLS 14.12: A do loop runs before it tests, and continue goes to the test.
public class WhileAndDo {
  static int tests;

  static boolean below(int n, int limit) {
    tests++;
    return n < limit;
  }

  public static void main(String[] args) {
    int n = 10;
    do n++;
    while (below(n, 0));
    while (below(n, 0)) n++;
    System.out.println(n + " " + tests);
    n = 0;
    do {
      if (++n % 2 == 1) continue;
      System.out.println("even " + n);
    } while (below(n, 5));
    System.out.println(tests);
    do {
      continue;
    } while (false);
    while (n-- > 0);
    System.out.println(n);
    int[] cells = {0};
    do {
      if (cells[0] == 1) continue;
      System.out.println("cell " + cells[0]);
    } while ((cells[0] += 1L) < 3 && cells[n + 1]++ >= 0 | cells[0]-- > 0);
  }
}

// out: 11 2
// out: even 2
// out: even 4
// out: 7
// out: -1
// out: cell 0
// out: cell 2
