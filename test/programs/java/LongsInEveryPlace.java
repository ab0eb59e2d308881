// JLS 4.5.3: A long keeps all its bits in each kind of variable, while other longs are computed.
public class LongsInEveryPlace {
  static long shared = 1L << 62;
  long own = -1L << 33;
  interface Source {
    long next(long seed);
  }

  static long mix(long x) {
    shared ^= x;
    return x * 0x9e3779b97f4a7c15L >>> 7;
  }

  static long pick(long a, int gap, long b) { return gap > 0 ? a - b : b - a; }

  public static void main(String[] args) {
    final long captured = mix(3);
    Source source = new Source() {
      public long next(long seed) {
        return seed + captured + mix(seed);
      }
    };
    LongsInEveryPlace o = new LongsInEveryPlace();
    long[][] cells = {{mix(1), mix(2)}};
    System.out.println(pick(mix(4), (int) mix(5) & 1, source.next(mix(6))));
    System.out.println(shared + mix(7) + shared);
    System.out.println(cells[0][(int) (mix(8) & 1)] += mix(9) - (o.own *= mix(10)));
    System.out.println(o.own-- - --cells[0][0] ^ shared++);
    System.out.println((shared >>>= mix(11)) + " " + (shared %= mix(12) | 1) + " " + (o.own /= -7));
    Object boxed = cells[0][1];
    System.out.println((Long) boxed + mix(13));
  }
}

// out: 274609548076623100
// out: -8972230311620047248
// out: -181155707843746135
// out: 4878933444546402002
// out: 2143564 2143564 -42316215596314038
// out: -176192113613080765
