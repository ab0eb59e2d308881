// JLS 4.2.2: Integer arithmetic wraps silently.
public class IntegerOverflow {
  public static void main(String[] args) {
    int max = Integer.MAX_VALUE, min = Integer.MIN_VALUE, big = 123456789;
    System.out.println(max + 1);
    System.out.println(min - 1);
    System.out.println(-min);
    System.out.println(max * max);
    System.out.println(big * 987654321);
    System.out.println(big * big * big);
    System.out.println(min * -1);
    System.out.println(Math.abs(min));
    System.out.println(max + max + 2L);
    System.out.println(max + 1 > max);
    System.out.println((max + max) / 2);
    System.out.println((max + max) >>> 1);
    System.out.println((double) (max + 1));
  }
}

// out: -2147483648
// out: 2147483647
// out: -2147483648
// out: 1
// out: -67153019
// out: 75731757
// out: -2147483648
// out: -2147483648
// out: 0
// out: false
// out: -1
// out: 2147483647
// out: -2.147483648E9
