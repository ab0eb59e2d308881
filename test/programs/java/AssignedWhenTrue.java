// JLS 16.1: A variable may be assigned only when a condition is true, or only when it is false.
public class AssignedWhenTrue {
  static void test(int n) {
    int a, b, c, d, e;
    if (n > 0 && (a = n * 2) > 2) System.out.println("a " + a);
    if (n <= 0 || (b = n * 3) < 0) System.out.println("no b");
    else System.out.println("b " + b);
    if (!(n > 0 && (c = n) > 0)) return;
    System.out.println("c " + c);
    if (n > 1 ? (d = 1) > 0 : (d = 2) > 5) System.out.println("chosen");
    System.out.println("d " + d);
    System.out.println(n > 1 && (e = 7) > 0 ? e : -1);
  }

  public static void main(String[] args) {
    for (int n = 0; n < 3; n++) test(n);
  }
}

// out: no b
// out: b 3
// out: c 1
// out: d 2
// out: -1
// out: a 4
// out: b 6
// out: c 2
// out: chosen
// out: d 1
// out: 7
