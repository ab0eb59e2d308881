// JLS 15.18.1: Plus is addition until it meets a string.
public class ConcatenationOrder {
  public static void main(String[] args) {
    int one = 1;
    char c = 'a';
    long wide = 2;
    System.out.println(one + 2 + "x" + one + 2);
    System.out.println("x" + (one + 2) + one * 2);
    System.out.println(c + one + "" + c + one);
    System.out.println(c + c + "" + (char) (c + one));
    System.out.println(wide + 0.5f + "" + wide + 0.5f);
    System.out.println(1 + 1 + "" + 1 + 1 + 'c' + 1.0f + 1e10 + 100L + false);
    System.out.println("" + one + wide);
    System.out.println(null + "" + (one > 0) + (Object) null);
    StringBuffer buffer = new StringBuffer("b");
    String before = buffer + "|";
    buffer.append("c");
    System.out.println(before + buffer);
  }
}

// out: 3x12
// out: x32
// out: 98a1
// out: 194b
// out: 2.520.5
// out: 211c1.01.0E10100false
// out: 12
// out: nulltruenull
// out: b|bc
