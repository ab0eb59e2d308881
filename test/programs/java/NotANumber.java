// JLS 4.2.3: NaN is unordered, so negating a comparison is not the same as reversing it.
public class NotANumber {
  public static void main(String[] args) {
    double zero = 0, nan = zero / zero;
    float small = (float) nan;
    System.out.println((nan == nan) + " " + (nan != nan));
    System.out.println((nan < 1) + " " + (nan >= 1) + " " + !(nan < 1) + " " + !(nan >= 1));
    System.out.println(small <= small);
    System.out.println(0.0 / 0.0 == 0.0 / 0.0);
    System.out.println(Double.NaN != Double.NaN);
    System.out.println(nan * 0 + " " + (1 / zero - 1 / zero) + " " + zero * (1 / zero));
    System.out.println(Math.max(nan, 1) + " " + Math.min(1f, small));
    if (!(nan > 0)) System.out.println("not above");
    while (!(nan <= 0)) {
      System.out.println("not at most");
      break;
    }
  }
}

// out: false true
// out: false false true true
// out: false
// out: false
// out: true
// out: NaN NaN NaN
// out: NaN NaN
// out: not above
// out: not at most
