// JLS 3.10.2: Every spelling of a floating-point literal, each rounded once to its own type.
public class FloatingLiterals {
  public static void main(String[] args) {
    System.out.println(1. + " " + .5 + " " + 1e2 + " " + 1.E-2 + " " + .5e+1 + " " + 7d + " " + 7F);
    System.out.println(09.5 + " " + 010e1 + " " + 08f);
    System.out.println(3.4028235e38f + " " + 1.4e-45f);
    System.out.println(1.7976931348623157e308 + " " + 4.9e-324);
    System.out.println(0.1f == 0.1);
    System.out.println(0.5f == 0.5);
    System.out.println(16777217f);
    System.out.println(9007199254740993d);
    // Rounded to double first, this would be a tie, and go down.
    System.out.println(1.00000005960464477539062500001f > 1f);
    System.out.println((float) 1.00000005960464477539062500001 > 1f);
    System.out.println(0e999 + " " + -0f);
  }
}

// out: 1.0 0.5 100.0 0.01 5.0 7.0 7.0
// out: 9.5 100.0 8.0
// out: 3.4028235E38 1.4E-45
// out: 1.7976931348623157E308 4.9E-324
// out: false
// out: true
// out: 1.6777216E7
// out: 9.007199254740992E15
// out: true
// out: false
// out: 0.0 -0.0
