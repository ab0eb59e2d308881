// JLS 15.7.3: Floating-point expressions are evaluated as written.
public class NoReassociation {
  public static void main(String[] args) {
    double big = 1e16, one = 1, tenth = 0.1, huge = 1e308;
    System.out.println((big + one) + one == big + (one + one));
    System.out.println(big + one - big);
    System.out.println(huge * 10 * tenth + " " + huge * (10 * tenth));
    System.out.println(tenth + 0.2 + 0.3);
    System.out.println(tenth + (0.2 + 0.3));
    System.out.println(3 * one / 10 == 3 * one * 0.1);
    System.out.println(tenth * 10 - 1);
    double minus = -0.0;
    System.out.println(minus + 0 + " " + minus * 1 + " " + (minus - 0));
  }
}

// out: false
// out: 0.0
// out: Infinity 1.0E308
// out: 0.6000000000000001
// out: 0.6
// out: false
// out: 0.0
// out: 0.0 -0.0 -0.0
