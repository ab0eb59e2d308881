// JLS 14.15: A labelled continue abandons the inner loops, and runs the update or test of its own.
public class LabeledContinue {
  public static void main(String[] args) {
    String primes = "";
  candidates:
    for (int n = 2; n < 30; n++) {
      for (int d = 2; d * d <= n; d++)
        if (n % d == 0) continue candidates;
      primes += n + ",";
    }
    System.out.println(primes);
    int i = 0;
  outer:
    do {
      int j = 0;
      while (true) {
        if (++j > i) continue outer;
        if (i == 3) break outer;
        System.out.println(i + "." + j);
      }
    } while (++i < 9);
    System.out.println(i);
  }
}

// out: 2,3,5,7,11,13,17,19,23,29,
// out: 1.1
// out: 2.1
// out: 2.2
// out: 3
