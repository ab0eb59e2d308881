// printf and String.format.
import java.util.Random;

public class Formatting {
    static void show(String format, Object... arguments) {
        try {
            System.out.println(String.format(format, arguments));
        } catch (java.util.IllegalFormatException e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        show("[%d] [%5d] [%-5d] [%05d] [%+d] [% d] [%,d] [%(d] [%,012d]", 42, 42, 42, -42, 42, 42, 1234567, -42, -1234567);
        show("%d %,d %x %X %o %#x %08x %x %x", (byte) -1, Long.MIN_VALUE, -1, 255, 8, 255, 255, (byte) -1, -1L);
        show("[%s] [%8s] [%-8s] [%.2s] [%S] [%s] [%s]", "abc", "abc", "abc", "abc", "abc", null, 1.5f);
        show("%b %b %b %B %c %c %C %h %% [%5%] %d", true, null, "x", false, 'x', 65, 'y', "hi", null);
        show("%2$s %1$s %s %<s %s", "a", "b");
        double[] values = {0, -0.0, 0.5, 1.005, 2.5, -0.004, 999.9996, 1e-5, 0.0001, 123456789.125, 1e22, Double.NaN, -1 / 0.0};
        for (double x : values) show("%f %.0f %<.2f [%<,14.3f] [%<+010.1f] %<e %<.0E %<g %<.3g %<(.1f", x, x);
        show("%.10f %.20f %#.0f", 0.1f, 0.1, 3.0);
        show("%d", 1.5);
        show("%f", 1);
        show("%c", "s");
        show("%s %s", 1);
        show("%q", 1);
        show("50%");
        System.out.printf("%s%n", "line").format("%d%n", 2).println("%s".formatted(3));

        Random random = new Random(2);
        int hash = 0;
        for (int k = 0; k < 1000; k++) {
            double x = (random.nextInt(2000001) - 1000000) / Math.pow(10, random.nextInt(12));
            hash = 31 * hash + String.format("%." + k % 8 + "f %<." + k % 5 + "e %<." + k % 7 + "g", x).hashCode();
        }
        System.out.println(hash);
    }
}
