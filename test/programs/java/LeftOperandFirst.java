// JLS 15.7.1: The left operand's value is taken before the right operand can change it.
public class LeftOperandFirst {
  static int field = 1;

  static int bump() {
    field += 10;
    return 1;
  }

  public static void main(String[] args) {
    int i = 2;
    System.out.println(i + (i = 5) * i);
    System.out.println(i++ - i--);
    System.out.println((i = 3) * i++ + i);
    System.out.println(field + bump() + field);
    long wide = 1;
    System.out.println(wide + (wide = 1L << 40) + wide++ + wide);
    int[] cell = {1};
    System.out.println(cell[0] + (cell[0] = 7) + cell[0]++ + cell[0]);
    String text = "a";
    System.out.println(text + (text = "b") + text);
    double d = 1;
    System.out.println(d / (d += 1) < d--);
  }
}

// out: 27
// out: -1
// out: 13
// out: 13
// out: 3298534883330
// out: 23
// out: abb
// out: true
