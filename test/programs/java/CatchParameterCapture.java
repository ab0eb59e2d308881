// JLS 14.19: A catch parameter is a variable of its own each time, and nested handlers keep theirs.
public class CatchParameterCapture {
  public static void main(String[] args) {
    Object[] kept = new Object[2];
    for (int i = 0; i < 2; i++) {
      try {
        throw new Exception("number " + i);
      } catch (final Exception outer) {
        try {
          int[] none = null;
          none[0]++;
        } catch (final NullPointerException inner) {
          kept[i] = new Object() {
            public String toString() {
              return outer.getMessage() + " " + inner.getClass().getName();
            }
          };
        }
      }
    }
    System.out.println(kept[0]);
    System.out.println(kept[1]);
    Throwable first = null;
    try {
      try {
        Object none = null;
        none.toString();
      } catch (NullPointerException e) {
        first = e;
        throw e;
      } finally {
        System.out.println("between");
      }
    } catch (RuntimeException e) {
      System.out.println(e == first);
    }
  }
}

// out: number 0 java.lang.NullPointerException
// out: number 1 java.lang.NullPointerException
// out: between
// out: true
