// JLS 12.4.1: Reading a constant initialises nothing; reading any other final field does.
public class ConstantsNeedNoInitialization {
  static class Limits {
    static final int MOST = 6 * 7;
    static final String NAME = "limit" + MOST;
    static final Object BOXED = "boxed";
    static { System.out.println("Limits"); }
  }

  static class Late {
    static final int VALUE;
    static {
      VALUE = 1;
      System.out.println("Late");
    }
  }

  static class Null {
    static final String NOTHING = null;
    static { System.out.println("Null"); }
  }

  public static void main(String[] args) {
    System.out.println(Limits.MOST + Limits.NAME);
    System.out.println(Limits.BOXED);
    System.out.println(Late.VALUE);
    System.out.println(Null.NOTHING);
  }
}

// out: 42limit42
// out: Limits
// out: boxed
// out: Late
// out: 1
// out: Null
// out: null
