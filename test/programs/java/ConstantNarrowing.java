// JLS 5.2: An int constant that fits may be assigned to a byte, short or char.
public class ConstantNarrowing {
  static final int SMALL = 100;

  static byte limit() { return SMALL + 27; }

  static char letter() { return 66; }

  public static void main(String[] args) {
    byte b = -128;
    short s = 'a';
    char c = 65;
    final int local = 20;
    byte sum = SMALL + local;
    byte fromChar = 'x';
    byte chosen = true ? 1 : 2;
    byte[] bytes = {1, 'b', SMALL, (short) 4};
    char[] chars = {72, 'i', SMALL / 3};
    b = 1 << 6;
    System.out.println(b + " " + s + " " + c + " " + sum + " " + fromChar + " " + chosen);
    System.out.println(bytes[1] + bytes[2]);
    System.out.println(chars);
    System.out.println(limit() + " " + letter());
  }
}

// out: 64 97 A 120 120 1
// out: 198
// out: Hi!
// out: 127 B
