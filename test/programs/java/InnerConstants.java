// JLS 8.1.2: An inner class may declare constants, and inherit static members.
public class InnerConstants {
  static class Counter {
    static int count;

    static int next() { return ++count; }
  }

  class Inner extends Counter {
    static final int STEP = 3 * 4;
    static final String NAME = "inner" + STEP;
    int value = next() * STEP;
  }

  public static void main(String[] args) {
    InnerConstants outer = new InnerConstants();
    System.out.println(outer.new Inner().value + " " + outer.new Inner().value);
    System.out.println(Inner.NAME + " " + Inner.count + " " + Inner.next());
  }
}

// out: 12 24
// out: inner12 2 3
