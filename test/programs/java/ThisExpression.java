// JLS 15.8.3: This is the object itself, in initialisers too, and differs inside an inner class.
public class ThisExpression {
  int total;
  ThisExpression self = this;

  ThisExpression add(int total) {
    this.total += total;
    return this;
  }

  public String toString() { return "outer"; }

  void compare() {
    new Object() {
      public String toString() {
        return "inner";
      }
      void show() {
        System.out.println(this + " " + ThisExpression.this + " " + toString());
      }
    }.show();
    System.out.println(ThisExpression.this == (this));
  }

  public static void main(String[] args) {
    ThisExpression o = new ThisExpression();
    System.out.println(o.add(1).add(2).self.self.total);
    o.compare();
  }
}

// out: 3
// out: inner outer inner
// out: true
