// JLS 10.4: Elements keep the range and the rounding of their type.
public class NarrowElements {
  public static void main(String[] args) {
    byte[] bytes = {127};
    short[] shorts = {-32768};
    char[] chars = {0};
    float[] floats = {0.1f};
    long[] longs = {Long.MAX_VALUE};
    boolean[] flags = new boolean[2];
    System.out.println(++bytes[0] + " " + --shorts[0] + " " + (int) --chars[0] + " " + ++longs[0]);
    System.out.println(bytes[0] += 300);
    System.out.println(floats[0] *= 3);
    System.out.println((double) floats[0]);
    flags[0] |= true;
    flags[1] ^= flags[0];
    System.out.println(
        flags[0] + " " + (flags[0] == flags[1]) + " " + (flags[1] == true) + " " + (flags[0] & !flags[1]));
  }
}

// out: -128 32767 65535 -9223372036854775808
// out: -84
// out: 0.3
// out: 0.30000001192092896
// out: true true true false
