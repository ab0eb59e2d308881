// JLS 4.2.4: Floating point overflows to infinity and underflows gradually, and never throws.
public class OverflowAndUnderflow {
  public static void main(String[] args) {
    double huge = Double.MAX_VALUE, tiny = Double.MIN_VALUE;
    float large = Float.MAX_VALUE, small = Float.MIN_VALUE;
    System.out.println(huge * 2 + " " + -huge * 2 + " " + (huge + 1 == huge));
    System.out.println(huge * 2 / 2);
    System.out.println(large * 2 / 2);
    System.out.println(large * 2.0 / 2);
    System.out.println(tiny / 2 + " " + -tiny / 2 + " " + (tiny * 3 / 2 == tiny * 2));
    System.out.println(small / 2 + " " + small * 0.75f);
    int halvings = 0;
    for (float x = 1; x > 0; x /= 2) halvings++;
    System.out.println(halvings);
    halvings = 0;
    for (double x = 1; x > 0; x /= 2) halvings++;
    System.out.println(halvings);
  }
}

// out: Infinity -Infinity true
// out: Infinity
// out: Infinity
// out: 3.4028234663852886E38
// out: 0.0 -0.0 true
// out: 0.0 1.4E-45
// out: 150
// out: 1075
