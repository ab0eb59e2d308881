// JLS 12.4.1: A nested class and its outer class are initialised independently.
public class NestedClassesInitializeAlone {
  static { System.out.println("main class"); }

  public static void main(String[] args) {
    System.out.println(Shell.Pearl.size);
    System.out.println(Shell.Pearl.outerSize());
    new Shell();
  }
}

class Shell {
  private static int size = 9;
  static { System.out.println("Shell"); }

  static class Pearl {
    static int size = 1;
    static { System.out.println("Pearl"); }

    static int outerSize() {
      System.out.println("asking");
      return Shell.size;
    }
  }

  static class Unused {
    static { System.out.println("never"); }
  }
}

// out: main class
// out: Pearl
// out: 1
// out: asking
// out: Shell
// out: 9
