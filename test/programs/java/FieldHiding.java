// JLS 8.3.3: A field hides its namesake of any type; both exist, and the static type chooses.
public class FieldHiding {
  static class Top {
    int x = 1;
    static String tag = "top";

    int topX() { return x; }
  }

  static class Middle extends Top {
    double x = 2.5;
    String tag = "middle";
  }

  static class Bottom extends Middle {
    String x = "three";

    String all() { return x + " " + super.x + " " + ((Top) this).x; }
  }

  public static void main(String[] args) {
    Bottom bottom = new Bottom();
    Middle middle = bottom;
    Top top = bottom;
    top.x += 10;
    middle.x *= 2;
    System.out.println(bottom.all() + " " + bottom.topX());
    System.out.println(top.tag + " " + bottom.tag);
  }
}

// out: three 5.0 11 11
// out: top middle
