// JLS 12.4.1: A creation initialises before its arguments; a call or a store does so after its operands.
public class MomentOfInitialization {
  static int note(String what) {
    System.out.println(what);
    return 1;
  }

  static class Created {
    static { note("Created"); }

    Created(int n) {}
  }

  static class Called {
    static { note("Called"); }

    static void call(int n) {}
  }

  static class Stored {
    static int n = note("Stored");
  }

  static class Updated {
    static int n = note("Updated");
  }

  public static void main(String[] args) {
    new Created(note("argument of new"));
    Called.call(note("argument of call"));
    Stored.n = note("value") + 5;
    Updated.n += note("increment");
    System.out.println(Stored.n + " " + Updated.n);
  }
}

// out: Created
// out: argument of new
// out: argument of call
// out: Called
// out: value
// out: Stored
// out: Updated
// out: increment
// out: 6 2
