// JLS 15.20.2: Instanceof follows classes, interfaces and array covariance, and is false of null.
public class Instanceof {
  interface Face {}
  interface Sub extends Face {}

  static class Base implements Sub {}

  static class Derived extends Base {}

  static String bit(boolean b) { return b ? "1" : "0"; }

  public static void main(String[] args) {
    Object[] all = {null, new Object(), new Base(), new Derived(), "s", new Double(1), new int[0],
        new int[0][], new Derived[0], new Sub[0], new Error()};
    for (int i = 0; i < all.length; i++) {
      Object x = all[i];
      System.out.println(bit(x instanceof Object) + bit(x instanceof Face) + bit(x instanceof Base)
          + bit(x instanceof Derived) + " " + bit(x instanceof String) + bit(x instanceof Number)
          + bit(x instanceof Comparable) + bit(x instanceof Cloneable)
          + bit(x instanceof java.io.Serializable) + " " + bit(x instanceof int[])
          + bit(x instanceof Object[]) + bit(x instanceof Face[]) + bit(x instanceof Base[]));
    }
    int i = 0;
    System.out.println(all[i++] instanceof Object);
    System.out.println(i + " " + (null instanceof String));
  }
}

// out: 0000 00000 0000
// out: 1000 00000 0000
// out: 1110 00000 0000
// out: 1111 00000 0000
// out: 1000 10101 0000
// out: 1000 01101 0000
// out: 1000 00011 1000
// out: 1000 00011 0100
// out: 1000 00011 0111
// out: 1000 00011 0110
// out: 1000 00001 0000
// out: false
// out: 1 false
