// JLS 14.9: An else belongs to the nearest if that can take it.
public class DanglingElse {
  static String classify(boolean a, boolean b) {
    String result = "none";
    if (a)
      if (b) result = "both";
    else result = "only a";
    return result;
  }

  static String throughLoop(boolean a, boolean b) {
    if (a) for (int i = 0; i < 1; i++) if (b) return "both"; else return "only a";
    if (a) ; else if (b) return "only b";
    return "none";
  }

  public static void main(String[] args) {
    for (int i = 0; i < 4; i++) System.out.println(classify(i > 1, i % 2 == 1) + ", " + throughLoop(i > 1, i % 2 == 1));
  }
}

// out: none, none
// out: none, only b
// out: only a, only a
// out: both, both
