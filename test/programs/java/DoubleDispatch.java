// JLS 15.12.4.4: The signature is fixed when compiling, and only the receiver is looked at when running.
public class DoubleDispatch {
  static class Shape {
    String meet(Shape other) { return "shape-shape"; }

    String meet(Circle other) { return "shape-circle"; }

    String greet(Shape other) { return other.meet(this); }
  }

  static class Circle extends Shape {
    String meet(Shape other) { return "circle-shape"; }

    String meet(Circle other) { return "circle-circle"; }

    String greet(Shape other) { return other.meet(this); }
  }

  public static void main(String[] args) {
    Shape[] shapes = {new Shape(), new Circle()};
    for (int i = 0; i < 2; i++)
      for (int j = 0; j < 2; j++)
        System.out.println(shapes[i].meet(shapes[j]) + " " + shapes[i].greet(shapes[j]));
  }
}

// out: shape-shape shape-shape
// out: shape-shape circle-shape
// out: circle-shape shape-circle
// out: circle-shape circle-circle
