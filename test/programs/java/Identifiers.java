// JLS 3.8: Names may have any letters, dollars and underscores, and case matters.
public class Identifiers {
  public static void main(String[] args) {
    int $ = 1, _x = 2, $$1 = 3, a$b = 4, größe = 5, αβγ = 6, 変数 = 7, Int = 8, iNT = 9, True = 10,
        nulls = 11;
    System.out.println($ + _x + $$1 + a$b);
    System.out.println(größe * αβγ * 変数);
    System.out.println(Int - iNT + True + nulls);
    int a = 1, а = 2; // The second is Cyrillic.
    System.out.println(a + " " + а);
  }
}

// out: 10
// out: 210
// out: 20
// out: 1 2
