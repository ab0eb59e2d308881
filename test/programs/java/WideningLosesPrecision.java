// JLS 5.1.2: Widening to float or double rounds to nearest, once.
public class WideningLosesPrecision {
  static float asFloat(float x) { return x; }

  public static void main(String[] args) {
    int odd = 16777217;
    float f = odd;
    System.out.println(odd - (int) f);
    System.out.println(asFloat(odd) == 16777216f);
    long wide = 9007199254740993L;
    double d = wide;
    System.out.println(wide - (long) d);
    // Just above a tie between floats, which a detour through double would lose.
    long above = (1L << 60) + (1L << 36) + 1;
    System.out.println((long) (float) above);
    System.out.println((long) (float) (double) above);
    System.out.println((long) asFloat(-above));
    long max = Long.MAX_VALUE;
    System.out.println((double) max);
    System.out.println(odd == f);
    System.out.println(odd == (double) f);
    System.out.println(wide == d);
  }
}

// out: 1
// out: true
// out: 1
// out: 1152921642045800448
// out: 1152921504606846976
// out: -1152921642045800448
// out: 9.223372036854776E18
// out: true
// out: false
// out: true
