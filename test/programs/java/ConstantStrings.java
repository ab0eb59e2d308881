// JLS 15.28: Casts, conditionals and any primitive may be part of a constant string, which is interned.
public class ConstantStrings {
  static final String PREFIX = "n";
  static final long COUNT = 2;
  static String plain = "n";
  final String own = "n";

  boolean usesOwn() { return own + 2 == "n2"; }

  public static void main(String[] args) {
    System.out.println(PREFIX + COUNT == "n2");
    System.out.println(ConstantStrings.PREFIX + '2' == "n2");
    System.out.println((String) "n" + (1 + 1) == "n2");
    System.out.println((COUNT > 1 ? "n" : "m") + 2 == "n2");
    System.out.println("" + 1.0f + 1e7 + true + (char) 65 == "1.01.0E7trueA");
    System.out.println(plain + 2 == "n2");
    System.out.println("n" + null == "nnull");
    System.out.println((Object) "n"
            + "2"
        == "n2");
    System.out.println(new ConstantStrings().usesOwn());
    final String late;
    late = "n";
    System.out.println(late + 2 == "n2");
  }
}

// out: true
// out: true
// out: true
// out: true
// out: true
// out: false
// out: false
// out: false
// out: true
// out: false
