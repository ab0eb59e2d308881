// JLS 15.21.3: Equality of references is identity, whatever their contents or static types.
public class ReferenceEquality {
  public static void main(String[] args) {
    Object a = new Integer(1), b = new Integer(1), text = "1", none = null;
    System.out.println((a == b) + " " + a.equals(b) + " " + (a == text) + " " + (a != a));
    System.out.println((none == null) + " " + (null == null) + " " + (none == text));
    String empty = "";
    System.out.println(
        (empty == null) + " " + (new String() == empty) + " " + (new String("x") == new String("x")));
    Object nan = new Double(Double.NaN);
    System.out.println((nan == nan) + " " + nan.equals(new Double(Double.NaN)) + " "
        + new Double(0.0).equals(new Double(-0.0)));
    System.out.println(new int[0] == new int[0]);
    Comparable face = "1";
    System.out.println(face == text);
  }
}

// out: false true false false
// out: true true false
// out: false false false
// out: true true false
// out: false
// out: true
