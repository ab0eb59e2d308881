// JLS 15.12.2: Overloads are chosen by static type, and null picks the most specific.
public class MostSpecificReference {
  interface Face {}

  static class Base {}

  static class Derived extends Base implements Face {}

  static String a(Object x) { return "Object"; }

  static String a(Base x) { return "Base"; }

  static String a(Derived x) { return "Derived"; }

  static String b(Object x) { return "Object"; }

  static String b(Face x) { return "Face"; }

  static String c(Object x) { return "Object"; }

  static String c(Object[] x) { return "Object[]"; }

  static String c(Base[] x) { return "Base[]"; }

  public static void main(String[] args) {
    Derived derived = new Derived();
    Base base = derived;
    Face face = derived;
    System.out.println(a(derived) + " " + a(base) + " " + a(face) + " " + a(null) + " " + a((Base) null));
    System.out.println(b(derived) + " " + b(base) + " " + b(null));
    System.out.println(c(new Derived[0]) + " " + c(new Face[0]) + " " + c(new int[0]) + " " + c(new int[0][])
        + " " + c(null));
    System.out.println(a(args.length == 0 ? derived : base));
  }
}

// out: Derived Base Object Derived Base
// out: Face Object Face
// out: Base[] Object[] Object Object[] Base[]
// out: Base
