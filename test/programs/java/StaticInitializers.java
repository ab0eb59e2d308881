// JLS 8.7: Static blocks and field initialisers run in textual order, before main.
public class StaticInitializers {
  static int[] squares = new int[4];
  static {
    for (int i = 0; i < squares.length; i++) squares[i] = i * i;
    System.out.println("first block");
  }
  static int total = note(squares[3]);
  static {
    int i = 100;
    total += i;
    later = 1;
    System.out.println("second block");
  }
  static int later = 2;

  static int note(int n) {
    System.out.println("field");
    return n;
  }

  public static void main(String[] args) { System.out.println(total + " " + later); }
}

// out: first block
// out: field
// out: second block
// out: 109 2
