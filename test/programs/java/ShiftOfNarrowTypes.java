// JLS 15.19: A byte or short is widened before it is shifted, so >>> brings in no zeros that it can keep.
public class ShiftOfNarrowTypes {
  public static void main(String[] args) {
    byte b = -16;
    short s = -1;
    char c = '\uffff';
    System.out.println((b >>> 4) + " " + (b >> 4) + " " + ((b & 0xff) >>> 4) + " " + (b << 28));
    b >>>= 4;
    s >>>= 10;
    c >>>= 10;
    System.out.println(b + " " + s + " " + (int) c);
    b = 1;
    b <<= 7;
    s <<= 16L;
    System.out.println(b + " " + s);
    s = -1;
    s >>>= 20;
    System.out.println(s);
  }
}

// out: 268435455 -1 15 0
// out: -1 -1 63
// out: -128 0
// out: 4095
