// JLS 10.7: System.arraycopy copes with overlap, and checks types and bounds.
public class ArrayCopying {
  static String text(int[] a) {
    String s = "";
    for (int i = 0; i < a.length; i++) s += a[i];
    return s;
  }

  public static void main(String[] args) {
    int[] a = {1, 2, 3, 4, 5};
    System.arraycopy(a, 0, a, 1, 4);
    System.out.println(text(a));
    System.arraycopy(a, 2, a, 0, 3);
    System.out.println(text(a));
    System.arraycopy(a, 5, a, 0, 0);
    try {
      System.arraycopy(a, 3, a, 0, 3);
    } catch (IndexOutOfBoundsException e) {
      System.out.println("bounds " + text(a));
    }
    try {
      System.arraycopy(a, 0, new long[5], 0, 1);
    } catch (ArrayStoreException e) {
      System.out.println("types");
    }
    String[] words = new String[3];
    try {
      System.arraycopy(new Object[] {"a", a, "c"}, 0, words, 0, 3);
    } catch (ArrayStoreException e) {
      System.out.println(words[0] + words[1] + words[2]);
    }
  }
}

// out: 11234
// out: 23434
// out: bounds 23434
// out: types
// out: anullnull
