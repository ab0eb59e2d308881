// JLS 15: Operators bind and associate as the grammar says.
public class Precedence {
  public static void main(String[] args) {
    int a = 7, b = 3, c = 2;
    boolean yes = true, no = false;
    System.out.println(a - b - c + " " + a / b * c + " " + a % b * c + " " + a * b % c);
    System.out.println(1 << b + c);
    System.out.println(a >> 1 << 1);
    System.out.println(a & b + 1 | c ^ b);
    System.out.println(a | b & c ^ 1);
    System.out.println(a < b == b < c);
    System.out.println(yes || no && no);
    System.out.println(yes | no && no);
    System.out.println(yes ^ yes & no);
    System.out.println(no == no != yes);
    System.out.println(-a * -b - ~c);
    System.out.println(!no & no);
    System.out.println(no ? 1 : yes ? 2 : 3);
    System.out.println(yes ? no ? 1 : 2 : 3);
    System.out.println(a += b *= c -= 5);
    System.out.println((double) a / c + (int) 2.5 * 1.5);
    System.out.println("s" + a instanceof String == yes);
    System.out.println(a - (b - c) + " " + a / (c * b) + " " + -(-a) + " " + (a - -b));
  }
}

// out: 2 4 2 1
// out: 32
// out: 6
// out: 5
// out: 7
// out: true
// out: true
// out: false
// out: true
// out: false
// out: 24
// out: false
// out: 2
// out: 2
// out: -2
// out: 3.6666666666666665
// out: true
// out: 4 0 -2 -11
