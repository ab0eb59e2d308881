// JLS 4.5.5: Fields and array elements start at zero, false or null.
public class DefaultValues {
  static byte b;
  static short s;
  static int i;
  static long l;
  static char c;
  static float f;
  static double d;
  static boolean z;
  static String text;
  static int[] array;
  long count;
  double weight;
  boolean seen;
  Object next;
  char letter;

  public static void main(String[] args) {
    System.out.println(b + " " + s + " " + i + " " + l + " " + (int) c + " " + f + " " + d + " " + z + " "
        + text + " " + (array == null));
    DefaultValues fresh = new DefaultValues();
    System.out.println(fresh.count + 1 + " " + fresh.weight + " " + fresh.seen + " " + fresh.next + " "
        + (fresh.letter + 1));
    System.out.println((new long[1])[0] + " " + (new float[1])[0] + " " + (new boolean[1])[0] + " "
        + (new String[1])[0] + " " + (new int[1][])[0]);
    System.out.println((new boolean[1])[0] == false);
    System.out.println((new Object[1])[0] == null);
  }
}

// out: 0 0 0 0 0 0.0 0.0 false null true
// out: 1 0.0 false null 1
// out: 0 0.0 false null null
// out: true
// out: true
