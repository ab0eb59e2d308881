// JLS 12.1.3: The main class and its superclass are initialised before main, which has no arguments here.
public class MainClassIsInitialized extends Launcher {
  static { System.out.println("main class"); }

  static void main(int other) { System.out.println("overload " + other); }

  public static void main(String[] args) {
    System.out.println(args.length);
    main(1);
  }
}

class Launcher {
  static { System.out.println("superclass"); }
}

class Bystander {
  static { System.out.println("never"); }

  public static void main(String[] args) { System.out.println("wrong main"); }
}

// out: superclass
// out: main class
// out: 0
// out: overload 1
