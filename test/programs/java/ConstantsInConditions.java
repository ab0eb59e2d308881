// JLS 15.28: Constants cross classes and types, and drive labels, narrowing and reachability.
public class ConstantsInConditions {
  interface Flags {
    byte LOW = 1 << 2;
    short HIGH = LOW << 8;
    char MARK = HIGH / 16;
    boolean ON = MARK == '@' & "a" == "a" && "a" + 1 != "a2";
    long WIDE = (long) HIGH << 32;
    double RATE = WIDE / 3f;
  }

  static int spin() {
    while (Flags.ON) return 1;
  }

  public static void main(String[] args) {
    byte narrow = Flags.MARK;
    final long local = Flags.WIDE >> 40;
    switch (args.length + 4) {
      case (int) local: System.out.println("local"); break;
      case Flags.HIGH:
      case (int) (Flags.RATE / 1e10):
      case Flags.ON ? -1: 4 : case Integer.MAX_VALUE - Byte.MIN_VALUE:
      case Character.MAX_VALUE:
      case (int) Math.PI: System.out.println("other");
    }
    System.out.println(narrow + " " + spin() + " " + Flags.RATE + " " + Flags.MARK);
  }
}

// out: local
// out: 64 1 1.466015547392E12 @
