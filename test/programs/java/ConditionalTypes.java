// JLS 15.25: The type of ?: comes from both branches, and a constant that fits takes the other's type.
public class ConditionalTypes {
  public static void main(String[] args) {
    boolean yes = args.length == 0;
    char c = 'x';
    int zero = 0;
    final int fixed = 0;
    byte b = 1;
    short s = 2;
    System.out.println(yes ? c : 0);
    System.out.println(yes ? c : zero);
    System.out.println(yes ? c : fixed);
    System.out.println(yes ? c : 70000);
    System.out.println(yes ? 65 : c);
    System.out.println(yes ? c : b);
    System.out.println(yes ? 1 : 2.0);
    System.out.println(yes ? 16777217 : 0f);
    System.out.println(yes ? c : 0L);
    short narrow = yes ? b : s;
    byte narrower = yes ? b : 100;
    System.out.println(narrow + narrower);
    System.out.println(true ? 1 : 'a' + 0.5f);
    System.out.println(yes ? null : "text");
    System.out.println((yes ? 7 : 2L) << 32);
  }
}

// out: x
// out: 120
// out: x
// out: 120
// out: A
// out: 120
// out: 1.0
// out: 1.6777216E7
// out: 120
// out: 2
// out: 1.0
// out: null
// out: 30064771072
