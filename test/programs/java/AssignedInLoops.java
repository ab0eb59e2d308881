// JLS 16.2.9: After a loop, a variable is assigned if it is so at each way out.
public class AssignedInLoops {
  public static void main(String[] args) {
    int a, b, c, d, e, n = 0;
    while (true) {
      if (++n > 2) {
        a = n;
        break;
      }
    }
    do b = n++;
    while (n < 5);
    for (; (c = n--) > 3;);
    for (int i = 0; i < 2; i += d) d = 1;
  search:
    for (;;) {
      for (int i = 0; i < 9; i++) {
        if (i * i > 10) {
          e = i;
          break search;
        }
      }
      e = -1;
      break;
    }
    System.out.println(a + " " + b + " " + c + " " + e);
    for (;;) {
      final int once;
      if (n > 0) {
        once = n;
        System.out.println(once);
        break;
      }
      once = 0;
    }
  }
}

// out: 3 4 3 4
// out: 2
