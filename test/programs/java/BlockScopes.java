// JLS 14.2: Sibling blocks may reuse a name with another type, and a declaration runs each time that it is
// reached.
public class BlockScopes {
  public static void main(String[] args) {
    {
      int value = 1;
      System.out.println(value);
    }
    {
      String value = "two";
      System.out.println(value);
    }
    for (int i = 0; i < 2; i++) {
      long value = 10;
      value += i;
      System.out.println(value);
    }
    for (double i = 0.5; i < 1; i++) System.out.println(i);
    ;
    ;
    {}
    {
      { ; }
    }
    boolean value = true;
    System.out.println(value);
  }
}

// out: 1
// out: two
// out: 10
// out: 11
// out: 0.5
// out: true
