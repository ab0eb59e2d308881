// JLS 10.2: Brackets may follow the type, the name, or a method's parameters.
public class ArrayDeclarators {
  static int pair(int n)[] { return new int[] {n, n + 1}; }

  static int[] table(int[] rows[])[] { return rows; }

  public static void main(String[] args) {
    int scalar = 1, vector[] = {2}, matrix[][] = {{3}};
    int[] row = {4}, grid[] = {{5}, row};
    System.out.println(scalar + vector[0] + matrix[0][0] + grid[0][0] + grid[1][0]);
    System.out.println(pair(6)[1] + table(grid)[1][0]);
    for (int i = 0, steps[] = {7, 8}; i < steps.length; i++) System.out.println(steps[i]);
  }
}

// out: 15
// out: 11
// out: 7
// out: 8
