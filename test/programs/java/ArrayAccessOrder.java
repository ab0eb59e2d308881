// JLS 15.13.1: The array is evaluated before the index, and checked for null after it.
public class ArrayAccessOrder {
  static int[] none() {
    System.out.println("array");
    return null;
  }

  static int index() {
    System.out.println("index");
    return 0;
  }

  public static void main(String[] args) {
    int[] a = {10, 11, 12}, b = {2, 1, 0};
    System.out.println(a[(a = b)[0]]);
    System.out.println(a[a[a[0]]]);
    try {
      System.out.println(none()[index()]);
    } catch (NullPointerException e) {
      System.out.println("null");
    }
    int zero = 0;
    try {
      System.out.println(none()[1 / zero]);
    } catch (ArithmeticException e) {
      System.out.println("division first");
    }
    int[][] rows = {{1}};
    try {
      System.out.println(rows[1][index()]);
    } catch (ArrayIndexOutOfBoundsException e) {
      System.out.println("outer index first");
    }
  }
}

// out: 12
// out: 2
// out: array
// out: index
// out: null
// out: array
// out: division first
// out: outer index first
