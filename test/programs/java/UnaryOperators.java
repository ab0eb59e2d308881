// JLS 15.15: Negation and complement, at the ends of each range.
public class UnaryOperators {
  public static void main(String[] args) {
    int min = Integer.MIN_VALUE;
    long least = Long.MIN_VALUE, low = 1L << 32;
    byte b = -128;
    char c = 'a';
    System.out.println(-min + " " + ~min + " " + -least + " " + ~least);
    System.out.println(-low + " " + ~low + " " + -(low - 1));
    System.out.println(-b + " " + ~b + " " + -c + " " + +c);
    System.out.println(- -b + " " + -~b + " " + ~-b + " " + ~~c);
    System.out.println(!!true + " " + !(b < 0));
    float zero = 0;
    System.out.println(-zero + " " + (0 - zero) + " " + -(zero / zero));
  }
}

// out: -2147483648 2147483647 -9223372036854775808 9223372036854775807
// out: -4294967296 -4294967297 -4294967295
// out: 128 127 -97 97
// out: -128 -127 -129 97
// out: true false
// out: -0.0 0.0 NaN
