// JLS 15.10.1: All the dimensions are evaluated, left to right, before any is checked.
public class ArrayCreationOrder {
  static int note(int n) {
    System.out.println("dimension " + n);
    return n;
  }

  public static void main(String[] args) {
    int i = 2;
    int[][] grid = new int[i][i = 3];
    System.out.println(grid.length + " " + grid[0].length);
    try {
      grid = new int[note(-1)][note(2)];
    } catch (NegativeArraySizeException e) {
      System.out.println(e.getMessage());
    }
    try {
      grid = new int[note(0)][note(-2)];
    } catch (NegativeArraySizeException e) {
      System.out.println(e.getMessage());
    }
    try {
      grid = new int[1 / (i - 3)][note(5)];
    } catch (ArithmeticException e) {
      System.out.println(grid.length);
    }
    System.out.println(new byte['a'].length + new String[(byte) 2].length);
  }
}

// out: 2 3
// out: dimension -1
// out: dimension 2
// out: -1
// out: dimension 0
// out: dimension -2
// out: -2
// out: 2
// out: 99
