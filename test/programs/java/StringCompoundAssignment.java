// JLS 15.26.2: += appends anything to a string, in a variable, a field or an element.
public class StringCompoundAssignment {
  static String field;

  public static void main(String[] args) {
    String text = "a", alias = text;
    text += 1 + 2;
    text += 'c';
    text += 1.5f;
    text += 'a' + 1;
    text += null;
    text += 1L << 40;
    text += true;
    System.out.println(text + " " + alias);
    field += "x";
    field += field += "y";
    System.out.println(field);
    String[] words = {"p", null};
    int i = 0;
    words[i++] += i;
    words[i] += words[0];
    System.out.println(words[0] + " " + words[1]);
    Object any = "o";
    any += "k";
    System.out.println(any);
    alias += "";
    System.out.println(alias.equals("a"));
  }
}

// out: a3c1.598null1099511627776true a
// out: nullxnullxy
// out: p1 nullp1
// out: ok
// out: true
