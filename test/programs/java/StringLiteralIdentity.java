// JLS 3.10.5: Equal literals and constants are one object; strings computed at run time are new.
public class StringLiteralIdentity {
  static class Other {
    static String word = "spar";
  }

  public static void main(String[] args) {
    String word = "spar", tail = "ar";
    final String fixed = "ar";
    System.out.println(word == "spar");
    System.out.println(word == Other.word);
    System.out.println(word
        == "sp"
            + "ar");
    System.out.println(word == "sp" + fixed);
    System.out.println(word == "sp" + tail);
    System.out.println(word == ("sp" + tail).intern());
    System.out.println(word == new String(word));
    System.out.println(word.equals(new String(word)));
    System.out.println("sp" + tail == "sp" + tail);
    Object boxed = word;
    System.out.println(boxed == "spar");
    String made = "sp" + tail, same = made;
    System.out.println(made == same);
  }
}

// out: true
// out: true
// out: true
// out: true
// out: false
// out: true
// out: false
// out: true
// out: false
// out: true
// out: true
