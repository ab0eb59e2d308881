// JLS 3.10.1: Octal and hexadecimal literals fill all the bits, and the least values need their minus sign.
public class IntegerLiterals {
  public static void main(String[] args) {
    System.out.println(017 + " " + 00 + " " + 0x1f + " " + 0XaB);
    System.out.println(0x7fffffff + " " + 0x80000000 + " " + 0xffffffff);
    System.out.println(017777777777 + " " + 020000000000 + " " + 037777777777);
    System.out.println(-2147483648);
    System.out.println(-0x80000000);
    System.out.println(0xffffffffL);
    System.out.println(0x8000000000000000L + " " + 0xffffffffffffffffl);
    System.out.println(01777777777777777777777L);
    System.out.println(-9223372036854775808L);
    System.out.println(9007199254740993L);
    System.out.println(0x1e + 2);
    System.out.println(0xfd + 0x1F);
    System.out.println(1_000_000 + 0x7f_ff + 0_7);
  }
}

// out: 15 0 31 171
// out: 2147483647 -2147483648 -1
// out: 2147483647 -2147483648 -1
// out: -2147483648
// out: -2147483648
// out: 4294967295
// out: -9223372036854775808 -1
// out: -1
// out: -9223372036854775808
// out: 9007199254740993
// out: 32
// out: 284
// out: 1032774
