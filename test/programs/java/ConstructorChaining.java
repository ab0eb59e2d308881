// JLS 8.8.5: Arguments of this(...) and super(...) are evaluated first, from the subclass upwards.
public class ConstructorChaining {
  static int note(String what, int value) {
    System.out.println(what);
    return value;
  }

  static class Base {
    int size = note("base field", 0);

    Base(int size) { this.size = note("base body", size); }

    Base(long size) { this(note("long to int", (int) size + 1)); }
  }

  static class Derived extends Base {
    int extra = note("derived field", size);

    Derived() {
      this(note("argument of this", 1));
      note("outer body", 0);
    }

    Derived(int n) {
      super((long) note("argument of super", n++));
      note("inner body " + n, 0);
    }
  }

  public static void main(String[] args) { System.out.println(new Derived().extra); }
}

// out: argument of this
// out: argument of super
// out: long to int
// out: base field
// out: base body
// out: derived field
// out: inner body 2
// out: outer body
// out: 2
