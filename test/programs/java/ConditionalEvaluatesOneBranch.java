// JLS 15.25: Only the chosen branch is evaluated.
public class ConditionalEvaluatesOneBranch {
  public static void main(String[] args) {
    int a = 0, b = 0, zero = 0;
    long[] cells = {5};
    for (int i = 0; i < 5; i++) System.out.println(i % 2 == 0 ? a++ : (b += 10));
    System.out.println(a + " " + b);
    System.out.println(zero == 0 ? -1 : 1 / zero);
    System.out.println(a + (zero != 0 ? cells[a = 9]++ : cells[zero]--) + a + cells[0]);
    int[] left = {0}, right = {0};
    (a > b ? left : right)[0] = 7;
    System.out.println(left[0] + " " + right[0]);
  }
}

// out: 0
// out: 10
// out: 1
// out: 20
// out: 2
// out: 3 20
// out: -1
// out: 15
// out: 0 7
