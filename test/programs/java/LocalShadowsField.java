// JLS 6.3.1: A local's scope starts at its own declarator, and hides a field from there on.
public class LocalShadowsField {
  static int x = 1;
  int y = 2;

  void show(int y) { System.out.println(y + " " + this.y); }

  public static void main(String[] args) {
    System.out.println(x);
    {
      int before = x, x = (x = 5) * 2, after = x;
      System.out.println(before + " " + x + " " + after + " " + LocalShadowsField.x);
    }
    System.out.println(x);
    for (int x = 7; x < 8; x++) System.out.println(x);
    try {
      throw new Error("e");
    } catch (Error x) {
      System.out.println(x.getMessage());
    }
    System.out.println(x);
    new LocalShadowsField().show(3);
  }
}

// out: 1
// out: 1 10 10 1
// out: 1
// out: 7
// out: e
// out: 1
// out: 3 2
