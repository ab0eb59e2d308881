// JLS 3.3: Unicode escapes are translated before anything else, in names, keywords and operators too.
public class UnicodeEscapes {
  public static void main(String[] args) {
    int \u0061b = 3;
    \u0069nt c = ab \u002b 4\u003b
    System.out.println(c);
    System.out.println("\u0041\uu0042\uuuu0043");
    System.out.println(\u0022quoted\u0022);
    System.out.println("\\u0041".length());
    System.out.println("\\\u0041");
    System.out.println("a\u005cnb");
    System.out.println((int) '\u005c'');
  }
}

// out: 7
// out: ABC
// out: quoted
// out: 6
// out: \A
// out: a
// out: b
// out: 39
