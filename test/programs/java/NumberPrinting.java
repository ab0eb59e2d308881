// JLS 5.4: A float or double prints the digits that identify it, with an exponent outside 0.001 to
// 10,000,000.
public class NumberPrinting {
  public static void main(String[] args) {
    double[] doubles = {1, 100, 0.001, 0.00099, 9999999, 1e7, 12345678.9, 1e21, 1e-7, 0.1 + 0.2, 1.0 / 3,
        -1.5e300, 123456789012345678.0};
    for (int i = 0; i < doubles.length; i++) System.out.println(doubles[i]);
    float[] floats = {
        0.1f, 0.001f, 1e-4f, 9999999f, 1e7f, 1f / 3, 3.1415927f, 1.17549435e-37f, 100.125f, 0.1f + 0.2f};
    for (int i = 0; i < floats.length; i++) System.out.println(floats[i] + " " + (double) floats[i]);
  }
}

// out: 1.0
// out: 100.0
// out: 0.001
// out: 9.9E-4
// out: 9999999.0
// out: 1.0E7
// out: 1.23456789E7
// out: 1.0E21
// out: 1.0E-7
// out: 0.30000000000000004
// out: 0.3333333333333333
// out: -1.5E300
// out: 1.2345678901234568E17
// out: 0.1 0.10000000149011612
// out: 0.001 0.0010000000474974513
// out: 1.0E-4 9.999999747378752E-5
// out: 9999999.0 9999999.0
// out: 1.0E7 1.0E7
// out: 0.33333334 0.3333333432674408
// out: 3.1415927 3.1415927410125732
// out: 1.1754944E-37 1.1754943508222875E-37
// out: 100.125 100.125
// out: 0.3 0.30000001192092896
