// JLS 15.9.5: Captured variables reach through several levels of anonymous classes.
public class NestedCaptures {
  interface Curried {
    Curried with(int n);
  }
  int field = 1000;

  Curried start(final int a) {
    return new Curried() {
      int own = 100;
      public Curried with(final int b) {
        return new Curried() {
          final int early = a * b;
          public Curried with(final int c) {
            own++;
            field++;
            return new Curried() {
              public Curried with(int a) {
                System.out.println(a + " " + b + " " + c + " " + early + " " + own + " " + field);
                return this;
              }
            };
          }
        };
      }
    };
  }

  public static void main(String[] args) {
    Curried first = new NestedCaptures().start(2);
    first.with(3).with(4).with(5);
    first.with(6).with(7).with(8).with(9);
  }
}

// out: 5 3 4 6 101 1001
// out: 8 6 7 12 102 1002
// out: 9 6 7 12 102 1002
