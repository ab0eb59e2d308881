// JLS 3.2: The longest token wins, and what looks like a pragma's or a template's bracket is no such thing.
public class LongestToken {
  public static void main(String[] args) {
    int a = 5, b = 2, $c = 9, d$ = 1;
    System.out.println(a+++b);
    System.out.println(a---b);
    System.out.println(a+ + +b);
    System.out.println(a- - -b);
    System.out.println(a-->b);
    System.out.println(a<--b);
    System.out.println(a<$c);
    System.out.println(d$>a);
    System.out.println(a>b?a:-b);
    a=-1;
    a>>>=28;
    System.out.println(a);
    System.out.println((a|b)|(b|8));
    switch (a) { case 15:--a; default:-- b; }
    System.out.println(a + " " + b);
  }
}

// out: 7
// out: 4
// out: 7
// out: 3
// out: true
// out: false
// out: true
// out: false
// out: 4
// out: 15
// out: 15
// out: 14 0
