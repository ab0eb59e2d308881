// JLS 15.20.1: Numbers are compared after promotion, which may round them.
public class MixedComparisons {
  public static void main(String[] args) {
    long wide = (1L << 53) + 1;
    double near = 1L << 53;
    int odd = 16777217;
    float rounded = 16777216f;
    System.out.println((wide == near) + " " + (wide > near) + " " + (wide > (long) near));
    System.out.println((odd == rounded) + " " + (odd > rounded) + " " + (odd > (double) rounded));
    long high = 1L << 32, lowBits = 0x80000000L;
    System.out.println((high > lowBits) + " " + (lowBits > 1) + " " + (-high < -lowBits) + " " + (high == 0)
        + " " + (lowBits == 0x80000000));
    System.out.println((Long.MIN_VALUE < wide) + " " + (Long.MAX_VALUE >= -wide));
    char c = '\uffff';
    short s = -1;
    System.out.println((c == s) + " " + (c > s) + " " + ('a' == 97.0));
  }
}

// out: true false true
// out: true false true
// out: true true true false false
// out: true true
// out: false true true
