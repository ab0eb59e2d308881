// JLS 14.7: Any statement may have a label, which break leaves. Labels can be stacked and reused.
public class LabeledBlocks {
  public static void main(String[] args) {
    for (int n = 0; n < 3; n++) {
    outer:
      {
      inner:
        {
          if (n == 0) break inner;
          if (n == 1) break outer;
          System.out.println("through");
        }
        System.out.println("after inner " + n);
      }
    }
  test:
    if (args.length == 0) {
      if (args != null) break test;
      System.out.println("skipped");
    }
  test:
    try {
      break test;
    } finally {
      System.out.println("finally");
    }
  test:
    break test;
    int rounds = 0;
  first:
  second:
    while (true) {
      if (++rounds < 3) continue second;
      break first;
    }
    System.out.println(rounds);
  }
}

// out: after inner 0
// out: through
// out: after inner 2
// out: finally
// out: 3
