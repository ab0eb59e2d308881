// JLS 15.28: A constant expression has the value that it would have at run time.
public class ConstantFolding {
  static final int MIN = 1 << 31;
  static final long WIDE = MIN * 2L - 1;
  static final float THIRD = 1f / 3;
  static final char LETTER = 'a' + 2;

  public static void main(String[] args) {
    System.out.println(
        MIN / -1 + " " + MIN % -1 + " " + (MIN - 1) + " " + -MIN + " " + 123456789 * 987654321);
    System.out.println(WIDE + " " + (int) WIDE + " " + (WIDE >>> 60) + " " + WIDE * WIDE + " " + (1 << 35L));
    System.out.println(
        THIRD + " " + (double) THIRD + " " + THIRD * 3 + " " + (0.1f + 0.2f) + " " + (0.1f + 0.2));
    System.out.println(
        LETTER + " " + (LETTER + 1) + " " + (char) (LETTER + 1) + " " + (byte) 200 + " " + (short) 1e9);
    System.out.println(
        -7 / 2 + " " + -7 % 2 + " " + -7.5 % 2 + " " + 1 / -0.0 + " " + 1.0 / (0 * -1) + " " + (-1 >>> 1));
    System.out.println((long) 1e30 + " " + (int) Double.NaN + " " + (long) (float) 9007199791611905L + " "
        + (16777217 == 16777216f));
  }
}

// out: -2147483648 0 2147483647 -2147483648 -67153019
// out: -4294967297 -1 15 8589934593 8
// out: 0.33333334 0.3333333432674408 1.0 0.3 0.30000000149011613
// out: c 100 d -56 -13824
// out: -3 -1 -1.5 -Infinity Infinity 2147483647
// out: 9223372036854775807 0 9007200328482816 true
