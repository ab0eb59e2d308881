// JLS 4.5.4: A final variable keeps its reference, while the object may change. A blank one is set once on
// each path.
public class FinalVariables {
  static final int[] COUNTS = {0};

  static String sign(final int n) {
    final String word;
    if (n < 0) word = "negative";
    else if (n == 0) word = "zero";
    else word = "positive";
    return word;
  }

  public static void main(String[] args) {
    COUNTS[0] += 2;
    final StringBuffer log = new StringBuffer();
    for (int i = -1; i <= 1; i++) {
      final int twice;
      twice = 2 * i;
      log.append(sign(twice)).append(twice).append(';');
    }
    System.out.println(log + " " + COUNTS[0]);
  }
}

// out: negative-2;zero0;positive2; 2
