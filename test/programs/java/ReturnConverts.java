// JLS 14.16: A returned value is converted as if assigned.
public class ReturnConverts {
  static double fromLong(long n) { return n; }

  static float fromInt(int n) { return n; }

  static long fromChar(char c) { return c; }

  static int fromByte(byte b) { return b; }

  static Object fromPrimitive(short n) { return n; }

  static long fromOverflow(int n) { return n * n; }

  static void early(boolean leave) {
    if (leave) return;
    System.out.println("stayed");
  }

  public static void main(String[] args) {
    System.out.println(fromLong(3) / 2 + " " + fromInt(16777217) + " " + (fromChar('a') << 40) + " "
        + fromByte((byte) -1) + " " + fromOverflow(65537));
    System.out.println(fromPrimitive((short) 1) instanceof Short);
    early(true);
    early(false);
  }
}

// out: 1.5 1.6777216E7 106652627894272 -1 131073
// out: true
// out: stayed
