// JLS 12.5: Captured variables and the enclosing object are there before the superclass's constructor runs.
public class CapturesDuringConstruction {
  static abstract class Base {
    Base() { System.out.println(describe()); }

    abstract String describe();
  }

  String name = "outer";

  class Member extends Base {
    String describe() { return "member of " + name; }
  }

  void run(final int count) {
    new Member();
    new Base() {
      int own = 4;
      String describe() {
        return name + " " + count + " " + own;
      }
    };
  }

  public static void main(String[] args) { new CapturesDuringConstruction().run(3); }
}

// out: member of outer
// out: outer 3 0
