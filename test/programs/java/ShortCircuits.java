// JLS 15.23: && and || skip their right operand; &, | and ^ never do, and still give booleans.
public class ShortCircuits {
  static String log = "";

  static boolean is(String name, boolean value) {
    log += name;
    return value;
  }

  static void show(boolean result) {
    System.out.println(log + " " + result);
    log = "";
  }

  public static void main(String[] args) {
    show(is("a", false) && is("b", true));
    show(is("a", false) & is("b", true));
    show(is("a", true) || is("b", true));
    show(is("a", true) | is("b", false));
    show(is("a", true) ^ is("b", true));
    show(is("a", false) && is("b", true) || is("c", true) && !is("d", false));
    show(is("a", true) && false);
    show((is("a", true) & is("b", true)) == true);
    boolean flag = false;
    flag &= is("a", true);
    show(flag);
    int n = 0;
    long[] cells = {0};
    show(n > 0 && cells[n++]++ > 0 || n++ > 5);
    System.out.println(n + " " + cells[0]);
  }
}

// out: a false
// out: ab false
// out: a true
// out: ab true
// out: ab false
// out: acd true
// out: a false
// out: ab true
// out: a false
// out:  false
// out: 1 0
