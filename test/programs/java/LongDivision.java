// JLS 15.17.2: Division of longs is exact over their whole range.
public class LongDivision {
  public static void main(String[] args) {
    long[] values = {Long.MAX_VALUE, Long.MIN_VALUE, -9007199254740993L, 4294967296L, 999999999999999999L},
           divisors = {-1, 3, 1000000007L, -4294967297L, Long.MAX_VALUE, Long.MIN_VALUE};
    for (int i = 0; i < values.length; i++) {
      String line = "";
      for (int j = 0; j < divisors.length; j++)
        line += " " + values[i] / divisors[j] + "r" + values[i] % divisors[j];
      System.out.println(line.trim());
    }
    long zero = 0;
    try {
      System.out.println(1 / zero);
    } catch (ArithmeticException e) {
      System.out.println(e);
    }
    try {
      System.out.println(values[0] % zero);
    } catch (ArithmeticException e) {
      System.out.println(e);
    }
  }
}

// out: -9223372036854775807r0 3074457345618258602r1 9223371972r291172003 -2147483647r2147483648 1r0 0r9223372036854775807
// out: -9223372036854775808r0 -3074457345618258602r-2 -9223371972r-291172004 2147483647r-2147483649 -1r-1 1r0
// out: 9007199254740993r0 -3002399751580331r0 -9007199r-191690600 2097151r-4292870146 0r-9007199254740993 0r-9007199254740993
// out: -4294967296r0 1431655765r1 4r294967268 0r4294967296 0r4294967296 0r4294967296
// out: -999999999999999999r0 333333333333333333r0 999999993r48 -232830643r2575518028 0r999999999999999999 0r999999999999999999
// out: java.lang.ArithmeticException: / by zero
// out: java.lang.ArithmeticException: / by zero
