// JLS 5.5: Arrays of references cast as their elements do; arrays of primitives only to their own type.
public class ArrayCasts {
  public static void main(String[] args) {
    Object strings = new String[] {"a"}, ints = new int[] {1}, grid = new int[1][1];
    System.out.println(((Object[]) strings)[0]);
    System.out.println(((Comparable[]) strings).length);
    System.out.println(((int[]) ((Object[]) grid)[0])[0]);
    System.out.println(((Cloneable[]) grid).length);
    System.out.println((java.io.Serializable) ints == ints);
    try {
      System.out.println(((long[]) ints).length);
    } catch (ClassCastException e) {
      System.out.println("int[] is no long[]");
    }
    try {
      System.out.println(((Object[]) ints).length);
    } catch (ClassCastException e) {
      System.out.println("int[] is no Object[]");
    }
    try {
      System.out.println(((String[]) new Object[] {"a"}).length);
    } catch (ClassCastException e) {
      System.out.println("Object[] is no String[]");
    }
    try {
      System.out.println(((byte[]) (Object) new boolean[1]).length);
    } catch (ClassCastException e) {
      System.out.println("boolean[] is no byte[]");
    }
  }
}

// out: a
// out: 1
// out: 0
// out: 1
// out: true
// out: int[] is no long[]
// out: int[] is no Object[]
// out: Object[] is no String[]
// out: boolean[] is no byte[]
