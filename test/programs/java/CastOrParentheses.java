// JLS 15.16: A name in parentheses before a sign is a value; a primitive type there is a cast.
public class CastOrParentheses {
  static class Box {
    int n = 300;
  }

  public static void main(String[] args) {
    int a = 5, b = 2;
    System.out.println((a) -b);
    System.out.println((a) + +b);
    System.out.println((int) -b);
    System.out.println((long) +a << 32);
    System.out.println((char) +65);
    System.out.println((byte) ~a);
    System.out.println((int) (char) (byte) -b);
    Object any = new Box();
    System.out.println((byte) ((Box) any).n);
    System.out.println((Object) "s"
        + "t" + a);
    System.out.println((String) (Object) "t");
    System.out.println((boolean) !true);
    System.out.println((double) a++ / b);
    int[] cells = {4};
    System.out.println((cells)[0] + ((int[]) (Object) cells).length);
    System.out.println((float) 1 / 3);
  }
}

// out: 3
// out: 7
// out: -2
// out: 21474836480
// out: A
// out: -6
// out: 65534
// out: 44
// out: st5
// out: t
// out: false
// out: 2.5
// out: 5
// out: 0.33333334
