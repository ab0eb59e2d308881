// JLS 4.3.2: Every object, string and array has the methods of Object, also through an interface.
public class ObjectMethods {
  interface Marker {}

  static class Plain implements Marker {}

  static class Keyed implements Marker {
    public int hashCode() { return 255; }

    public boolean equals(Object other) { return other instanceof Keyed; }
  }

  public static void main(String[] args) {
    Marker plain = new Plain(), keyed = new Keyed();
    System.out.println(keyed);
    System.out.println(
        keyed.equals(new Keyed()) + " " + plain.equals(new Plain()) + " " + plain.equals(plain));
    System.out.println(plain.hashCode() == plain.hashCode());
    System.out.println(
        plain.toString().equals(plain.getClass().getName() + "@" + Integer.toHexString(plain.hashCode())));
    Object text = "ab", array = new int[0];
    System.out.println(
        text.hashCode() + " " + text.toString() + " " + text.equals("ab") + " " + text.getClass().getName());
    System.out.println(
        array.equals(array) + " " + array.equals(new int[0]) + " " + (array.hashCode() == array.hashCode()));
    System.out.println(array.toString().startsWith("[I@"));
  }
}

// out: ObjectMethods$Keyed@ff
// out: true false true
// out: true
// out: true
// out: 3105 ab true java.lang.String
// out: true false true
// out: true
