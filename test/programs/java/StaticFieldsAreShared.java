// JLS 8.3.1.1: There is one static field, through whichever subclass or object it is named.
public class StaticFieldsAreShared {
  static class Base {
    static int count;
    static long[] log = new long[1];
  }

  static class Left extends Base {
    static void bump() { count++; }
  }

  static class Right extends Base {}

  static class Own extends Base {
    static int count = 100;
  }

  public static void main(String[] args) {
    Left.count = 5;
    Right.count += 2;
    Left.bump();
    new Right().count++;
    Own.count++;
    System.out.println(Base.count + " " + Left.count + " " + Right.count + " " + Own.count);
    Right.log = null;
    System.out.println(Left.log == null);
  }
}

// out: 9 9 9 101
// out: true
