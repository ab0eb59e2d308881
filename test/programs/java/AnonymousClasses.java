// JLS 15.9.5: An anonymous class hands its arguments to the matching constructor, and then runs its
// initialisers.
public class AnonymousClasses {
  static abstract class Base {
    String how;

    Base(int n) { how = "int " + n; }

    Base(double x) { how = "double " + x; }

    Base(String s, long n) { how = s + n; }

    abstract String show();
  }

  static Base field = new Base('a') {
    String show() {
      return how;
    }
  };

  public static void main(String[] args) {
    System.out.println(field.show());
    System.out.println(new Base(2f) {
      String extra = how + "!";
      { how = "replaced"; }
      String show() {
        return extra + " " + how;
      }
    }.show());
    System.out.println(new Base(null, 3) {
      String show() {
        return helper();
      }
      private String helper() {
        return how;
      }
    }.show());
    System.out.println(new Object() {
      int factorial(int n) {
        return n < 2 ? 1 : n * factorial(n - 1);
      }
    }.factorial(5));
    System.out.println(new Object() { long size = 4; }.size);
  }
}

// out: int 97
// out: double 2.0! replaced
// out: null3
// out: 120
// out: 4
