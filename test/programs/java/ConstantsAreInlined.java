// JLS 13.1: A constant field has its value before any initialiser has run.
public class ConstantsAreInlined {
  static String early = describe();
  static final int CONSTANT = 3;
  static final int COMPUTED = Math.abs(3);
  static final String TEXT = "text" + CONSTANT;
  static final Integer BOXED = 3;
  static int plain = 3;

  static String describe() { return CONSTANT + " " + COMPUTED + " " + TEXT + " " + BOXED + " " + plain; }

  public static void main(String[] args) {
    System.out.println(early);
    System.out.println(describe());
  }
}

// out: 3 0 text3 null 0
// out: 3 3 text3 3 3
