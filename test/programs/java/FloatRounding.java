// JLS 4.2.4: Each float operation rounds to 24 bits.
public class FloatRounding {
  public static void main(String[] args) {
    float tenth = 0.1f, sum = 0, big = 16777216f;
    for (int i = 0; i < 1000; i++) sum += tenth;
    System.out.println(sum);
    System.out.println(big + 1 + 1);
    System.out.println(big + (1 + 1));
    System.out.println(tenth * tenth);
    System.out.println(tenth * (double) tenth);
    System.out.println(1 / (tenth * 30));
    System.out.println(tenth * 3 - 0.3f);
    big++;
    System.out.println(big);
    float third = 1f / 3;
    System.out.println(third * 3 == 1);
    System.out.println((double) third);
    System.out.println(5.5f % tenth);
    System.out.println((float) Math.sqrt(tenth));
  }
}

// out: 99.99905
// out: 1.6777216E7
// out: 1.6777218E7
// out: 0.010000001
// out: 0.010000000298023226
// out: 0.33333334
// out: 0.0
// out: 1.6777216E7
// out: true
// out: 0.3333333432674408
// out: 0.09999992
// out: 0.31622776
