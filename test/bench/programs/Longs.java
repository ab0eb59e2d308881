/** 64-bit multiplication, shifts, remainders, comparisons and arrays. */
public class Longs {
    static long state = 42;

    static long splitMix() {
        long z = state += 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    static long congruential(int steps) {
        long x = 1, sum = 0;
        for (int k = 0; k < steps; k++) {
            x = x * 6364136223846793005L + 1442695040888963407L;
            sum += x >>> 40;
        }
        return sum;
    }

    static long power(long base, long exponent, long modulus) {
        long result = 1;
        for (; exponent > 0; exponent >>= 1) {
            if ((exponent & 1) != 0) result = result * base % modulus;
            base = base * base % modulus;
        }
        return result;
    }

    static long inverses(int count) {
        long modulus = 1000000007L, sum = 0;
        for (int k = 1; k <= count; k++) sum += power(k, modulus - 2, modulus);
        return sum;
    }

    static long collatz(int limit) {
        long steps = 0;
        for (long start = 1; start < limit; start++) {
            for (long n = start; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        }
        return steps;
    }

    static long scatter(int updates) {
        long[] table = new long[1 << 16];
        for (int k = 0; k < updates; k++) {
            long random = splitMix();
            table[(int) random & (table.length - 1)] ^= random;
        }
        long sum = 0;
        for (long entry : table) sum += entry;
        return sum;
    }

    public static void main(String[] args) {
        System.out.println(congruential(200000000));
        System.out.println(inverses(1000000));
        System.out.println(collatz(1000000));
        System.out.println(scatter(50000000));
    }
}
