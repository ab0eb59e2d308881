// JLS 5.1.3: Floating point truncates and saturates to int or long, and only then loses its high bits.
public class NarrowingFloatingPoint {
  public static void main(String[] args) {
    double[] values = {2.9, -2.9, 300.7, -1, 3e9, -3e9, 1e19, -1e19, 2147483647.5, 9.223372036854775807e18,
        Double.NaN, Double.POSITIVE_INFINITY};
    for (int i = 0; i < values.length; i++) {
      double x = values[i];
      System.out.println((long) x + " " + (int) x + " " + (short) x + " " + (byte) x + " " + (int) (char) x
          + " " + (int) (float) x);
    }
    System.out.println((int) 1e10 + " " + (byte) 1e10 + " " + (long) Float.NaN + " " + (int) (char) -1e10f);
  }
}

// out: 2 2 2 2 2 2
// out: -2 -2 -2 -2 65534 -2
// out: 300 300 300 44 300 300
// out: -1 -1 -1 -1 65535 -1
// out: 3000000000 2147483647 -1 -1 65535 2147483647
// out: -3000000000 -2147483648 0 0 0 -2147483648
// out: 9223372036854775807 2147483647 -1 -1 65535 2147483647
// out: -9223372036854775808 -2147483648 0 0 0 -2147483648
// out: 2147483647 2147483647 -1 -1 65535 2147483647
// out: 9223372036854775807 2147483647 -1 -1 65535 2147483647
// out: 0 0 0 0 0 0
// out: 9223372036854775807 2147483647 -1 -1 65535 2147483647
// out: 2147483647 -1 0 0
