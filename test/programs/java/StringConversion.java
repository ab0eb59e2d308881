// JLS 5.4: Each type has its own text, and null, or a null from toString, reads "null".
public class StringConversion {
  static class Silent {
    public String toString() { return null; }
  }

  static class Named {
    public String toString() { return "named"; }
  }

  public static void main(String[] args) {
    Object nothing = null;
    String absent = null;
    System.out.println("" + (byte) -1 + (short) 2 + 'c' + 4 + 5L + 6f + 7d + true);
    System.out.println(absent + absent);
    System.out.println(nothing + "" + null);
    System.out.println(absent + 1);
    System.out.println("<" + new Silent() + ">");
    System.out.println(new Named() + "!");
    char[] letters = {'h', 'i'};
    System.out.println(("" + letters).startsWith("[C@"));
    System.out.println(String.valueOf(letters));
    absent += null;
    System.out.println(absent.length());
  }
}

// out: -12c456.07.0true
// out: nullnull
// out: nullnull
// out: null1
// out: <null>
// out: named!
// out: true
// out: hi
// out: 8
