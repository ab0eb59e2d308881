// DecimalFormat's patterns, rounding and parsing.
import java.text.*;
import java.util.Random;

public class DecimalFormats {
    public static void main(String[] args) throws ParseException {
        String[] patterns = {
            "0", "#", "0.00", "#.##", "#.00", ".##", "000.#", "#,##0.0", "#,####", "0.", "0.0%", "$0.00;($0.00)", "'#'0' o''clock'",
            "0.00E0", "0.###E00", "00.0E0", "##0.##E0", "#.##E0", ".00E0", "0E0", "#E0"
        };
        double[] values = {0, -0.001, 0.125, 0.135, 0.5, 2.5, -99.995, 1234567.891};
        Random random = new Random(3);
        for (String pattern : patterns) {
            DecimalFormat format = new DecimalFormat(pattern);
            String line = pattern + " ->";
            for (double x : values) line += " " + format.format(x);
            int hash = 0;
            // No whole numbers: in scientific notation, Java 17 rounds their ties up, against its specification.
            for (int k = 0; k < 100; k++) {
                hash = 31 * hash + format.format((2 * random.nextInt(10000) - 9999) / Math.pow(10, 1 + random.nextInt(4))).hashCode();
            }
            System.out.println(line + " " + format.format(-1250L) + " " + hash);
        }
        NumberFormat usual = NumberFormat.getInstance();
        System.out.println(usual.format(Long.MIN_VALUE) + " " + usual.format(Double.NaN) + " " + usual.format(1 / 0.0).equals("\u221e"));
        usual.setMinimumFractionDigits(5);
        usual.setGroupingUsed(false);
        usual.setMaximumIntegerDigits(3);
        System.out.println(usual.format(12345.5) + " " + usual.format(Integer.valueOf(7)) + " " + NumberFormat.getPercentInstance().format(0.256));
        for (String text : new String[] {"1,234", "-2.50 m", "3.0", "1E3", "-0", ".5", "9007199254740993"}) {
            Number number = new DecimalFormat().parse(text);
            System.out.println(number + " " + number.getClass().getSimpleName());
        }
        System.out.println(new DecimalFormat("0%").parse("12%") + " " + new DecimalFormat("0;(0)").parse("(4)"));
        try {
            usual.parse("x");
        } catch (ParseException e) {
            System.out.println(e.getMessage() + " " + e.getErrorOffset());
        }
        for (String wrong : new String[] {"0.0.0", "0#", "0.#0", "0E", "'0", "0,"}) {
            try {
                System.out.println(new DecimalFormat(wrong).format(1));
            } catch (IllegalArgumentException e) {
                System.out.println("refused " + wrong);
            }
        }
    }
}
