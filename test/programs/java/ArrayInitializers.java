// JLS 10.6: Initialisers nest, may be ragged or empty, may end in a comma, and run left to right.
public class ArrayInitializers {
  public static void main(String[] args) {
    int n = 0;
    int[][] ragged = {
        {
            n++,
            n++,
        },
        {},
        null,
        new int[2],
        {n++},
    };
    System.out.println(
        ragged.length + " " + ragged[0][1] + " " + ragged[1].length + " " + ragged[2] + " " + ragged[4][0]);
    int[] none = {
        ,
    };
    System.out.println(none.length);
    double[] widened = {1, 'a', 2L, 0.1f};
    System.out.println(widened[0] + " " + widened[1] + " " + widened[3]);
    Object[] mixed = {"s", new int[] {9}, null};
    System.out.println(((int[]) mixed[1])[0]);
    for (int i = 0; i < 2; i++) {
      int[] fresh = {1, 2};
      fresh[0] += 10;
      System.out.println(fresh[0]);
    }
  }
}

// out: 5 1 0 null 2
// out: 0
// out: 1.0 97.0 0.10000000149011612
// out: 9
// out: 11
// out: 11
