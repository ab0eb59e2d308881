// JLS 16.1.1: Where a constant rules a path out, everything counts as assigned on it.
public class AssignedByConstants {
  static final boolean ALWAYS = 1 < 2;

  public static void main(String[] args) {
    int never, a, b, c;
    if (false) System.out.println(never);
    if (!ALWAYS && never > 0) System.out.println(never);
    System.out.println(true || never > 0);
    System.out.println(false ? never : 1);
    if (ALWAYS) a = 2;
    System.out.println(a);
    if (ALWAYS && (b = 3) > 5) System.out.println("large");
    System.out.println(b);
    if (args.length > 5 && false) System.out.println(never);
    boolean unused = false || (c = 4) > 0;
    System.out.println(c);
  }
}

// out: true
// out: 1
// out: 2
// out: 3
// out: 4
