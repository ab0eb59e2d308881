// JLS 11.5: The language's own failures are ordinary exceptions, with Java's classes.
public class RuntimeExceptions {
  static int zero;
  static int[] none;
  static Object text = "text";

  static void fail(int kind) {
    switch (kind) {
      case 0: zero = 1 / zero;
      case 1: zero = none.length;
      case 2: none = new int[zero - 1];
      case 3: none = (int[]) text;
      case 4: zero = (new int[0])[0];
      case 5: "abc".charAt(3);
      case 6: Integer.parseInt("x");
      case 7: ((Object[]) new String[1])[0] = new Object();
    }
  }

  public static void main(String[] args) {
    for (int kind = 0; kind < 8; kind++) {
      try {
        fail(kind);
      } catch (RuntimeException e) {
        System.out.println(e.getClass().getName() + " " + (e instanceof IndexOutOfBoundsException) + " "
            + (e instanceof IllegalArgumentException));
      }
    }
  }
}

// out: java.lang.ArithmeticException false false
// out: java.lang.NullPointerException false false
// out: java.lang.NegativeArraySizeException false false
// out: java.lang.ClassCastException false false
// out: java.lang.ArrayIndexOutOfBoundsException true false
// out: java.lang.StringIndexOutOfBoundsException true false
// out: java.lang.NumberFormatException false true
// out: java.lang.ArrayStoreException false false
