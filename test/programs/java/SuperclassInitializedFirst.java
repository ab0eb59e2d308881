// JLS 12.4.1: Superclasses are initialised first, but not interfaces, nor the class through which a member is
// named.
public class SuperclassInitializedFirst {
  static int note(String what) {
    System.out.println(what);
    return 1;
  }

  interface Face {
    int FACE = note("Face");
  }

  static class Top {
    static int top = note("Top");

    static void call() {}
  }

  static class Middle extends Top implements Face {
    static { note("Middle"); }
  }

  static class Bottom extends Middle {
    static { note("Bottom"); }
  }

  public static void main(String[] args) {
    System.out.println(Bottom.top);
    Bottom.call();
    System.out.println("creating");
    new Bottom();
    System.out.println(Bottom.FACE);
  }
}

// out: Top
// out: 1
// out: creating
// out: Middle
// out: Bottom
// out: Face
// out: 1
