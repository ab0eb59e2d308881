// JLS 15.17.2: Division truncates towards zero, and the remainder has the dividend's sign.
public class IntegerDivision {
  public static void main(String[] args) {
    int[] values = {7, -7, Integer.MIN_VALUE, Integer.MAX_VALUE}, divisors = {2, -2, -1, Integer.MIN_VALUE};
    for (int i = 0; i < values.length; i++) {
      String line = "";
      for (int j = 0; j < divisors.length; j++)
        line += values[i] / divisors[j] + "r" + values[i] % divisors[j] + " ";
      System.out.println(line + values[i] / 4 + "r" + values[i] % 4);
    }
    try {
      System.out.println(values[0] % 0);
    } catch (ArithmeticException e) {
      System.out.println(e);
    }
    try {
      System.out.println(0 / 0);
    } catch (ArithmeticException e) {
      System.out.println(e);
    }
  }
}

// out: 3r1 -3r1 -7r0 0r7 1r3
// out: -3r-1 3r-1 7r0 0r-7 -1r-3
// out: -1073741824r0 1073741824r0 -2147483648r0 1r0 -536870912r0
// out: 1073741823r1 -1073741823r1 -2147483647r0 0r2147483647 536870911r3
// out: java.lang.ArithmeticException: / by zero
// out: java.lang.ArithmeticException: / by zero
