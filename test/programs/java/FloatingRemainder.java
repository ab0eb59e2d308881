// JLS 15.17.3: The floating-point remainder truncates as the integer one does, and never throws.
public class FloatingRemainder {
  public static void main(String[] args) {
    double five = 5.5, zero = 0, infinity = 1 / zero;
    System.out.println(five % 2 + " " + -five % 2 + " " + five % -2 + " " + -five % -2);
    System.out.println(five % zero + " " + infinity % 2 + " " + five % infinity + " " + -zero % 2);
    System.out.println(-five % five);
    System.out.println(1e18 * five % 7);
    System.out.println(1 % 0.1);
    System.out.println(1f % 0.1f);
    System.out.println(7 % 2.5f + " " + 7L % 2.5);
  }
}

// out: 1.5 -1.5 1.5 -1.5
// out: NaN NaN 5.5 -0.0
// out: -0.0
// out: 2.0
// out: 0.09999999999999995
// out: 0.09999999
// out: 2.0 2.0
