// JLS 12.4.1: An interface is initialised whole, without its superinterfaces.
public class InterfaceInitialization {
  static int note(String what, int value) {
    System.out.println(what);
    return value;
  }

  interface Upper {
    int CONSTANT = 1, UPPER = note("upper", 2);
  }
  interface Lower extends Upper {
    int FIRST = note("first", 3), SECOND = note("second", FIRST + 1);
  }

  public static void main(String[] args) {
    System.out.println(Lower.CONSTANT);
    System.out.println(Lower.FIRST);
    System.out.println(Lower.SECOND);
    System.out.println(Lower.UPPER);
  }
}

// out: 1
// out: first
// out: second
// out: 3
// out: 4
// out: upper
// out: 2
