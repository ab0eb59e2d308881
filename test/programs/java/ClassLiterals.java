// JLS 15.8.2: A class literal is the object that getClass returns.
public class ClassLiterals {
  interface Face {}

  static class Thing implements Face {}

  public static void main(String[] args) {
    Face face = new Thing();
    System.out.println(face.getClass() == Thing.class);
    System.out.println("".getClass() == String.class);
    System.out.println(new int[0].getClass() == int[].class);
    System.out.println(Face.class + ", " + Thing.class + ", " + int.class + ", " + void.class);
    System.out.println(String[][].class.getName());
    Object a = long[].class, b = double[].class;
    System.out.println(a == b);
  }
}

// out: true
// out: true
// out: true
// out: interface ClassLiterals$Face, class ClassLiterals$Thing, int, void
// out: [[Ljava.lang.String;
// out: false
