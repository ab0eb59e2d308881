// Random gives Java's sequence.
import java.util.Arrays;
import java.util.Random;

public class Randoms {
    public static void main(String[] args) {
        for (long seed : new long[] {0, 42, -1, Long.MIN_VALUE + 12345}) {
            Random r = new Random(seed);
            System.out.println(r.nextInt() + " " + r.nextLong() + " " + r.nextBoolean() + " " + r.nextFloat() + " " + r.nextDouble());
            System.out.println(r.nextInt(1) + " " + r.nextInt(10) + " " + r.nextInt(64) + " " + r.nextGaussian() + " " + r.nextGaussian());
            byte[] bytes = new byte[6];
            r.nextBytes(bytes);
            long hash = 0;
            // Nearly half of the draws for this bound are rejected.
            for (int k = 0; k < 5000; k++) hash = 31 * hash + r.nextInt((1 << 30) + 1) + Double.doubleToLongBits(r.nextGaussian());
            System.out.println(Arrays.toString(bytes) + " " + hash);
        }
        Random r = new Random(7);
        double first = r.nextGaussian();
        r.setSeed(7);
        System.out.println(first == r.nextGaussian());
        System.out.println(new Random().nextLong() == new Random().nextLong());
        Random ones = new Random() {
            protected int next(int bits) { return 1; }
        };
        System.out.println(ones.nextLong() + " " + ones.nextDouble());
        try {
            r.nextInt(0);
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }
}
