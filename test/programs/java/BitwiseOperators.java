// JLS 15.22.1: An int is sign-extended before it meets a long.
public class BitwiseOperators {
  public static void main(String[] args) {
    long pattern = 0x0f0f0f0ff0f0f0f0L;
    int negative = 0x80000001;
    byte b = (byte) 0x90;
    System.out.println(Long.toHexString(pattern & negative) + " " + Long.toHexString(pattern | negative) + " "
        + Long.toHexString(pattern ^ negative));
    System.out.println((negative & 0xffffffffL) + " " + (negative & 0xffffffff));
    System.out.println((b & 0xff) + " " + (b | 0x100) + " " + (b ^ 'a'));
    System.out.println((long) negative << 32 | negative);
    System.out.println((long) negative << 32 | negative & 0xffffffffL);
    int x = 12, y = 10;
    x ^= y;
    y ^= x;
    x ^= y;
    System.out.println(x + " " + y);
    x ^= y ^= x ^= y;
    System.out.println(x + " " + y);
  }
}

// out: f0f0f0f80000000 fffffffff0f0f0f1 f0f0f0f070f0f0f1
// out: 2147483649 -2147483647
// out: 144 -112 -15
// out: -2147483647
// out: -9223372030412324863
// out: 10 12
// out: 0 10
