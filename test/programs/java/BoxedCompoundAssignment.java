// JLS 15.26.2: A boxed variable is unboxed, computed with and boxed again, with its parts evaluated once.
public class BoxedCompoundAssignment {
  static Long total = 0L;
  Double mean = 1.0;

  public static void main(String[] args) {
    Integer[] counts = {1, 2};
    int i = 0;
    System.out.println(counts[i++]++ + " " + (counts[i] <<= 3L) + " " + counts[0] + " " + i);
    total += counts[1];
    total *= 1L << 40;
    System.out.println(total--);
    Character letter = 'a';
    letter++;
    System.out.println(letter);
    Byte small = 127;
    System.out.println(++small);
    Boolean flag = false;
    flag |= true;
    System.out.println(flag && !(flag ^ true));
    BoxedCompoundAssignment o = new BoxedCompoundAssignment();
    System.out.println(o.mean /= 4);
    int plain = 1;
    plain += o.mean * 10;
    System.out.println(
        plain + " " + -counts[0] + " " + ~counts[0] + " " + (new int[counts[0]])[counts[0] - 1]);
    System.out.println((long) counts[0] + (double) letter);
  }
}

// out: 1 16 2 1
// out: 17592186044416
// out: b
// out: -128
// out: true
// out: 0.25
// out: 3 -2 -3 0
// out: 100.0
