// JLS 12.4.1: A class is initialised at its first active use, and not when it is merely named.
public class LazyInitialization {
  static class ByNew {
    static { System.out.println("ByNew"); }
  }

  static class ByCall {
    static { System.out.println("ByCall"); }

    static void call() {}
  }

  static class ByRead {
    static int n;
    static { System.out.println("ByRead"); }
  }

  static class ByWrite {
    static int n = 5;
    static { System.out.println("ByWrite"); }
  }

  public static void main(String[] args) {
    ByNew unused = null;
    Object array = new ByNew[2][2];
    System.out.println(array instanceof ByNew);
    unused = (ByNew) null;
    System.out.println(ByNew.class.getName());
    for (int i = 0; i < 2; i++) {
      System.out.println("round " + i);
      new ByNew();
      ByCall.call();
      if (i == 1) ByWrite.n = ByRead.n;
    }
    System.out.println(ByWrite.n);
  }
}

// out: false
// out: LazyInitialization$ByNew
// out: round 0
// out: ByNew
// out: ByCall
// out: round 1
// out: ByRead
// out: ByWrite
// out: 0
