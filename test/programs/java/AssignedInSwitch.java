// JLS 16.2.8: A switch assigns a variable if it has a default, and every way out does.
public class AssignedInSwitch {
  static String describe(int n) {
    final String word;
    int weight;
    switch (n) {
      case 0: weight = 9;
      case 1:
        word = "few";
        weight = 1;
        break;
      case 2: return "pair";
      case 3: throw new IllegalArgumentException("three");
      default: word = "many"; weight = n;
    }
    return word + weight;
  }

  public static void main(String[] args) {
    for (int n = 0; n < 5; n++) {
      try {
        System.out.println(describe(n));
      } catch (IllegalArgumentException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}

// out: few1
// out: few1
// out: pair
// out: three
// out: many4
