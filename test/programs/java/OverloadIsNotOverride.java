// JLS 8.4.7: A method with other parameter types overloads, and leaves the inherited one in place.
public class OverloadIsNotOverride {
  static class Point {
    int x;

    boolean equals(Point other) { return x == other.x; }

    String move(int by) { return "int"; }
  }

  static class Fine extends Point {
    String move(long by) { return "long"; }

    String move(short by) { return "short"; }
  }

  public static void main(String[] args) {
    Point a = new Point(), b = new Point();
    Object any = b;
    System.out.println(a.equals(b) + " " + a.equals(any) + " " + any.equals(a));
    Fine fine = new Fine();
    Point point = fine;
    short small = 1;
    System.out.println(fine.move(1) + " " + fine.move(1L) + " " + fine.move(small) + " " + point.move(small)
        + " " + fine.move('c'));
  }
}

// out: true false false
// out: int long short int int
