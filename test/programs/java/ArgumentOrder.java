// JLS 15.7.4: Arguments are evaluated left to right, and a failure stops the rest.
public class ArgumentOrder {
  static String three(long a, long b, long c) { return a + "," + b + "," + c; }

  static int fail() { throw new IllegalStateException(); }

  ArgumentOrder(int a, int b) { System.out.println(a + "," + b); }

  public static void main(String[] args) {
    int i = 0;
    System.out.println(three(i, i++, i));
    System.out.println(three(i = 5, i += 2, i > 6 ? i-- : i++));
    System.out.println(three(i, three(i++, i++, i++).length(), i));
    new ArgumentOrder(i, i = 0);
    try {
      three(i = 1, fail(), i = 2);
    } catch (IllegalStateException e) {
      System.out.println(i);
    }
  }
}

// out: 0,0,1
// out: 5,7,7
// out: 6,5,9
// out: 9,0
// out: 1
