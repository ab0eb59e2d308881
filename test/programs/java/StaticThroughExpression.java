// JLS 15.11.1: An expression before a static member is evaluated and discarded, and may be null.
public class StaticThroughExpression {
  static int value = 3;
  static final int CONSTANT = 4;

  static String call(int n) { return "called"; }

  static StaticThroughExpression none() {
    System.out.println("evaluated");
    return null;
  }

  static int argument() {
    System.out.println("argument");
    return 0;
  }

  public static void main(String[] args) {
    System.out.println(none().value);
    System.out.println(none().CONSTANT);
    none().value += 2;
    none().value++;
    System.out.println(value);
    System.out.println(none().call(argument()));
    StaticThroughExpression[] empty = {};
    try {
      System.out.println(empty[0].value);
    } catch (ArrayIndexOutOfBoundsException e) {
      System.out.println("out of bounds");
    }
  }
}

// out: evaluated
// out: 3
// out: evaluated
// out: 4
// out: evaluated
// out: evaluated
// out: 6
// out: evaluated
// out: argument
// out: called
// out: out of bounds
