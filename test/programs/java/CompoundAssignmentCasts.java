// JLS 15.26.2: A compound assignment computes in the promoted type, and casts back.
public class CompoundAssignmentCasts {
  public static void main(String[] args) {
    int i = 10;
    i *= 1.55;
    System.out.println(i);
    i /= 0.0;
    System.out.println(i);
    i -= 0.5;
    System.out.println(i);
    i += 1L << 32 | 5;
    System.out.println(i);
    i = 16777217;
    i += 0f;
    System.out.println(i);
    i = 7;
    i /= 1L << 32;
    System.out.println(i);
    i = -7;
    i %= 2.5;
    System.out.println(i);
    short s = 30000;
    s += s;
    System.out.println(s);
    byte b = 3;
    b *= 100.5;
    System.out.println(b);
    char c = 'a';
    c *= 1.1;
    System.out.println(c);
    c -= 200;
    System.out.println((int) c);
    long l = Long.MAX_VALUE - 1;
    l += 0.0;
    System.out.println(l);
    l = 123456789012L;
    l *= 1f;
    System.out.println(l);
    float f = 0.1f;
    f += 0.2;
    System.out.println(f);
    f = 1;
    f += 5.9604644775390626e-8 + 1e-15;
    System.out.println(f);
  }
}

// out: 15
// out: 2147483647
// out: 2147483646
// out: -2147483645
// out: 16777216
// out: 0
// out: -2
// out: -5536
// out: 45
// out: j
// out: 65442
// out: 9223372036854775807
// out: 123456790528
// out: 0.3
// out: 1.0000001
