// JLS 4.2.2: A long has exactly 64 bits, beyond the 53 that a double holds.
public class LongOverflow {
  public static void main(String[] args) {
    long max = Long.MAX_VALUE, min = Long.MIN_VALUE, edge = 1L << 53;
    System.out.println(max + 1);
    System.out.println(min - 1);
    System.out.println(-min);
    System.out.println(max * max);
    System.out.println(edge + 1);
    System.out.println(edge + 1 == edge);
    System.out.println(-edge - 1);
    System.out.println((edge - 1) * 3);
    System.out.println(94906267L * (edge >> 26 | 1));
    long hash = -3750763034362895579L;
    for (int i = 0; i < 50; i++) hash = (hash ^ i) * 1099511628211L;
    System.out.println(hash);
    long product = 1;
    for (int i = 1; i <= 25; i++) product *= i;
    System.out.println(product);
    long low = 0xffffffffL;
    System.out.println(low + 1);
    System.out.println(low * low);
    System.out.println(low + 1 - 1 == low);
  }
}

// out: -9223372036854775808
// out: 9223372036854775807
// out: -9223372036854775808
// out: 1
// out: 9007199254740993
// out: false
// out: -9007199254740993
// out: 27021597764222973
// out: 12738103624607643
// out: -1183095215636294166
// out: 7034535277573963776
// out: 4294967296
// out: -8589934591
// out: true
