// JLS 14.13: The enhanced for evaluates its array once, and copies each element as it gets there.
public class ForEachOverArrays {
  static int calls;
  static int[] data = {1, 2, 3};

  static int[] data() {
    calls++;
    return data;
  }

  public static void main(String[] args) {
    int[] original = data;
    for (int n : data()) {
      data = null;
      original[2] = 30;
      n *= 2;
      System.out.println(n);
    }
    System.out.println(calls + " " + original[0]);
    for (double widened : new long[] {1L << 40}) System.out.println(widened);
  rows:
    for (char[] row : new char[][] {{'a', 'b'}, {}, {'c', 'd'}})
      for (final int code : row) {
        if (code == 'a') continue rows;
        System.out.println(code);
      }
    for (Object boxed : new int[] {7}) System.out.println(boxed);
    try {
      for (int n : data) System.out.println(n);
    } catch (NullPointerException e) {
      System.out.println("null array");
    }
  }
}

// out: 2
// out: 4
// out: 60
// out: 1 1
// out: 1.099511627776E12
// out: 99
// out: 100
// out: 7
// out: null array
