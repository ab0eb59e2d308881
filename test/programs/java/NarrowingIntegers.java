// JLS 5.1.3: Narrowing an integer keeps its low bits.
public class NarrowingIntegers {
  public static void main(String[] args) {
    int[] ints = {127, 128, 255, 256, -129, 32768, 65535, 65536, -1, 0x12345678};
    for (int i = 0; i < ints.length; i++)
      System.out.println((byte) ints[i] + " " + (short) ints[i] + " " + (int) (char) ints[i]);
    long[] longs = {1L << 31, 1L << 32, -1L, 0x123456789abcdef0L, Long.MIN_VALUE};
    for (int i = 0; i < longs.length; i++)
      System.out.println(
          (int) longs[i] + " " + (short) longs[i] + " " + (byte) longs[i] + " " + (int) (char) longs[i]);
  }
}

// out: 127 127 127
// out: -128 128 128
// out: -1 255 255
// out: 0 256 256
// out: 127 -129 65407
// out: 0 -32768 32768
// out: -1 -1 65535
// out: 0 0 0
// out: -1 -1 65535
// out: 120 22136 22136
// out: -2147483648 0 0 0
// out: 0 0 0 0
// out: -1 -1 -1 65535
// out: -1698898192 -8464 -16 57072
// out: 0 0 0 0
