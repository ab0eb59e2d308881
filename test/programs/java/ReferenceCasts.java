// JLS 5.5: A cast is checked against the object's class when it runs, and null passes every one.
public class ReferenceCasts {
  interface Drawable {}

  static class Shape {}

  static class Circle extends Shape implements Drawable {}

  static class Square extends Shape {}

  static String attempt(Object x, int target) {
    try {
      Object cast = target == 0 ? (Object) (Shape) x
          : target == 1         ? (Object) (Circle) x
          : target == 2         ? (Object) (Drawable) x
          : target == 3         ? (Object) (String) x
                                : (Object) (Comparable) x;
      return cast == x ? "+" : "?";
    } catch (ClassCastException e) {
      return "-";
    }
  }

  public static void main(String[] args) {
    Object[] objects = {new Shape(), new Circle(), new Square(), "text", new int[0], new Integer(1), null};
    for (int i = 0; i < objects.length; i++) {
      String line = "";
      for (int target = 0; target < 5; target++) line += attempt(objects[i], target);
      System.out.println(line);
    }
    Shape shape = new Circle();
    Drawable sideways = (Drawable) shape;
    System.out.println((Shape) sideways == shape);
  }
}

// out: +----
// out: +++--
// out: +----
// out: ---++
// out: -----
// out: ----+
// out: +++++
// out: true
