// JLS 5.1.3: A byte or short is sign-extended on its way to char, and a char never is.
public class ByteToChar {
  public static void main(String[] args) {
    byte b = -2;
    short s = -2;
    char c = (char) b;
    System.out.println((int) c);
    System.out.println((int) (char) s);
    System.out.println((int) (char) (b & 0xff));
    System.out.println((byte) c + " " + (short) c);
    System.out.println((int) (char) (byte) -1);
    System.out.println((long) c + " " + (float) c);
    System.out.println(b == c);
    System.out.println(b == (byte) c);
  }
}

// out: 65534
// out: 65534
// out: 254
// out: -2 -2
// out: 65535
// out: 65534 65534.0
// out: false
// out: true
