// JLS 15.26: An assignment's value is the variable's, after conversion.
public class AssignmentValue {
  public static void main(String[] args) {
    double d;
    float f;
    long l;
    int i;
    char c;
    d = f = l = i = c = 'a';
    System.out.println(d + " " + f + " " + l + " " + i + " " + c);
    System.out.println(d = f = 16777217);
    System.out.println((d = 1) / 2);
    byte b = 100;
    System.out.println(i = b += 100);
    boolean flag;
    if (flag = i < 0) System.out.println(flag);
    Object any;
    String text;
    System.out.println((any = text = "chain") == text);
    byte[] bytes = new byte[1];
    System.out.println((bytes[0] = (byte) 200) + (bytes[0] -= 100));
  }
}

// out: 97.0 97.0 97 97 a
// out: 1.6777216E7
// out: 0.5
// out: -56
// out: true
// out: true
// out: 44
