// JLS 10.4: Every access is checked, for every element type, and a failed store changes nothing.
public class ArrayBounds {
  public static void main(String[] args) {
    int[] ints = new int[3];
    long[] longs = new long[3];
    String[] strings = new String[3];
    int[] indices = {-1, 2, 3, Integer.MIN_VALUE, Integer.MAX_VALUE};
    for (int k = 0; k < indices.length; k++) {
      int i = indices[k];
      try {
        ints[i] = 1;
        System.out.println("stored");
      } catch (ArrayIndexOutOfBoundsException e) {
        System.out.println(e.getMessage());
      }
      int failures = 0;
      try {
        longs[i]++;
      } catch (IndexOutOfBoundsException e) {
        failures++;
      }
      try {
        String unused = strings[i];
      } catch (RuntimeException e) {
        failures++;
      }
      System.out.println(failures);
    }
    byte small = 2;
    char letter = 2;
    System.out.println(ints.length + " " + ints[small] + " " + longs[letter]);
  }
}

// out: Index -1 out of bounds for length 3
// out: 2
// out: stored
// out: 0
// out: Index 3 out of bounds for length 3
// out: 2
// out: Index -2147483648 out of bounds for length 3
// out: 2
// out: Index 2147483647 out of bounds for length 3
// out: 2
// out: 3 1 1
