// JLS 14.10: A switch on a string compares contents, even where hash codes collide, and throws on null.
public class SwitchOnStrings {
  static int code(String word) {
    final String prefix = "con";
    switch (word) {
      case "Aa": return 1;
      case "BB": return 2;
      case "":
      case prefix + "structor": return 3;
      default: return -1;
      case "__proto__": return 4;
    }
  }

  public static void main(String[] args) {
    System.out.println(code("Aa") + " " + code(new String("BB")) + " " + code("C#") + " " + code("") + " "
        + code(new StringBuffer("constructor").toString()) + " " + code("__proto__") + " "
        + code("toString"));
    try {
      code(null);
    } catch (NullPointerException e) {
      System.out.println("null");
    }
  }
}

// out: 1 2 -1 3 3 4 -1
// out: null
