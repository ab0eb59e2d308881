// JLS 5.1.3: A double rounds to the nearest float, with ties to even.
public class DoubleToFloat {
  public static void main(String[] args) {
    double[] values = {0.1, 1e39, -1e39, 1e-46, -1e-46, 1e-45, 1 + 1.0 / (1 << 24), 1 + 3.0 / (1 << 24),
        3.4028235677973362e38, Double.NaN};
    for (int i = 0; i < values.length; i++)
      System.out.println((float) values[i] + " " + (double) (float) values[i]);
  }
}

// out: 0.1 0.10000000149011612
// out: Infinity Infinity
// out: -Infinity -Infinity
// out: 0.0 0.0
// out: -0.0 -0.0
// out: 1.4E-45 1.401298464324817E-45
// out: 1.0 1.0
// out: 1.0000002 1.000000238418579
// out: 3.4028235E38 3.4028234663852886E38
// out: NaN NaN
