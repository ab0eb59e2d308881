// JLS 10.1: Rows are objects of their own, which can be missing, shared and swapped.
public class ArraysOfArrays {
  public static void main(String[] args) {
    int[][] triangle = new int[5][];
    System.out.println(triangle[0] == null);
    for (int i = 0; i < 5; i++) {
      triangle[i] = new int[i + 1];
      triangle[i][0] = triangle[i][i] = 1;
      for (int j = 1; j < i; j++) triangle[i][j] = triangle[i - 1][j - 1] + triangle[i - 1][j];
    }
    System.out.println(triangle[4][2]);
    long[][][] cube = new long[2][3][];
    System.out.println(cube[1].length + " " + cube[1][2] + " " + (cube[0] == cube[1]));
    int[][] grid = new int[2][2];
    grid[0][0] = 1;
    System.out.println(grid[1][0]);
    grid[1] = grid[0];
    grid[1][1] = 7;
    System.out.println(grid[0][1]);
    System.out.println(new int[0][5].length + " " + new int[3][0][2][2].length);
  }
}

// out: true
// out: 6
// out: 3 null false
// out: 0
// out: 7
// out: 0 3
