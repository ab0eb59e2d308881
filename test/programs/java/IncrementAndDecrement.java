// JLS 15.14: Increments work on every numeric type, and evaluate their operand once.
public class IncrementAndDecrement {
  static int calls;
  long wide = -1;
  static IncrementAndDecrement only = new IncrementAndDecrement();

  static IncrementAndDecrement get() {
    calls++;
    return only;
  }

  public static void main(String[] args) {
    int i = 5;
    i = i++;
    System.out.println(i);
    i = i++ + ++i;
    System.out.println(i);
    byte b = 127;
    System.out.println(b++ + " " + b);
    short s = -32768;
    System.out.println(--s);
    double d = 0.1;
    System.out.println(d++ + " " + d-- + " " + d);
    float f = 1e8f;
    System.out.println(++f == f--);
    double big = 1e16;
    System.out.println(big++);
    System.out.println(get().wide++ + " " + ++get().wide + " " + calls);
    int[] cells = {0, 0, 0};
    i = 0;
    cells[i++]++;
    --cells[++i];
    System.out.println(cells[0] + " " + cells[2] + " " + i);
    i = Integer.MAX_VALUE;
    System.out.println(i++ + " " + i + " " + --i);
  }
}

// out: 5
// out: 12
// out: 127 -128
// out: 32767
// out: 0.1 1.1 0.10000000000000009
// out: true
// out: 1.0E16
// out: -1 1 2
// out: 1 -1 2
// out: 2147483647 -2147483648 2147483647
