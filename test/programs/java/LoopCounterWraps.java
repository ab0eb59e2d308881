// JLS 14.13: A loop counter wraps as any variable of its type does.
public class LoopCounterWraps {
  public static void main(String[] args) {
    int rounds = 0;
    for (int i = Integer.MAX_VALUE - 2; i > 0; i++) rounds++;
    System.out.println(rounds);
    rounds = 0;
    for (byte b = 0; b >= 0; b += 10) rounds++;
    System.out.println(rounds);
    rounds = 0;
    for (char c = 3; c < 10; c--) rounds++;
    System.out.println(rounds);
    rounds = 0;
    for (int i = Integer.MAX_VALUE - 1; i <= Integer.MAX_VALUE && rounds < 5; i++) rounds++;
    System.out.println(rounds);
    rounds = 0;
    for (long bit = 1; bit != 0; bit <<= 1) rounds++;
    System.out.println(rounds);
    rounds = 0;
    for (float x = 0; x < 1; x += 0.1f) rounds++;
    System.out.println(rounds);
  }
}

// out: 3
// out: 13
// out: 4
// out: 5
// out: 64
// out: 10
