// JLS 5.1: Primitives box and unbox where needed, and small values share their boxes.
public class Boxing {
  static int twice(int n) { return 2 * n; }

  public static void main(String[] args) {
    Integer a = 127, b = 127, c = 1000, d = 1000;
    System.out.println((a == b) + " " + (c == d) + " " + c.equals(d) + " " + (c == 1000) + " " + (c <= d));
    Integer before = c;
    c++;
    c += 5;
    System.out.println(before + " " + c + " " + twice(c));
    long wide = a;
    double real = c;
    System.out.println(wide + real);
    Object[] things = {1, 2L, 'c', 1.5f, 2.5, true, (byte) 1, (short) 2};
    for (int i = 0; i < things.length; i++)
      System.out.println(things[i].getClass().getName() + " " + things[i]);
    Long one = 1L;
    System.out.println(one.equals(1) + " " + one.equals(1L));
    Character letter = 65;
    Byte small = 3;
    Boolean yes = true;
    if (yes) System.out.println(letter + " " + (letter + small));
    System.out.println((int) things[0] + 1);
    Integer none = null;
    try {
      System.out.println(twice(none));
    } catch (NullPointerException e) {
      System.out.println("null does not unbox");
    }
  }
}

// out: true false true true true
// out: 1000 1006 2012
// out: 1133.0
// out: java.lang.Integer 1
// out: java.lang.Long 2
// out: java.lang.Character c
// out: java.lang.Float 1.5
// out: java.lang.Double 2.5
// out: java.lang.Boolean true
// out: java.lang.Byte 1
// out: java.lang.Short 2
// out: false true
// out: A 68
// out: 2
// out: null does not unbox
