// JLS 8.4.6.4: An abstract class's call of an interface method reaches overrides far below, and overloads
// stay apart.
public class AbstractThroughSuper {
  interface Sink {
    void put(int n);
    void put(long n);
    void put(Object o);
  }

  static abstract class Partial implements Sink {
    public void put(int n) { put((long) n + 1); }

    void all() {
      put('a');
      put(2L);
      put(2.5);
      put(null);
    }
  }

  static abstract class Further extends Partial {
    public void put(Object o) { System.out.println("object " + o); }
  }

  static class Whole extends Further {
    public void put(long n) {
      System.out.println("long " + n);
      if (n == 2) super.put((Object) "super");
    }

    public void put(String s) { System.out.println("never through Partial"); }
  }

  public static void main(String[] args) {
    new Whole().all();
    Sink sink = new Whole();
    sink.put("text");
  }
}

// out: long 98
// out: long 2
// out: object super
// out: object 2.5
// out: object null
// out: object text
