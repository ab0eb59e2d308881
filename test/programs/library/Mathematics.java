// Math. Transcendental functions may differ from Java's in the last place, so they show 12 digits.
public class Mathematics {
    static String exact(int kind, long x, long y) {
        try {
            if (kind == 0) return "" + Math.addExact(x, y);
            if (kind == 1) return "" + Math.subtractExact(x, y);
            if (kind == 2) return "" + Math.multiplyExact(x, y);
            return "" + Math.multiplyExact(Math.toIntExact(x), (int) y);
        } catch (ArithmeticException e) {
            return e.getMessage();
        }
    }

    public static void main(String[] args) {
        double[] values = {-2.5, -0.5, -0.0, 0.49999999999999994, 0.5, 1.5, 4503599627370497.0, 1e300, Double.MAX_VALUE, Double.NaN, -1 / 0.0};
        for (double x : values) {
            System.out.println(Math.round(x) + " " + Math.round((float) x) + " " + Math.rint(x) + " " + Math.floor(x) + " " + Math.ceil(x) + " "
                + Math.signum(x) + " " + Math.abs(x) + " " + Math.copySign(3, x) + " " + Math.min(x, 0.0) + " " + Math.max(x, 0.0) + " "
                + Math.IEEEremainder(x, 1) + " " + Math.getExponent(x));
            System.out.println(Double.doubleToLongBits(Math.nextUp(x)) + " " + Double.doubleToLongBits(Math.ulp(x)) + " "
                + Float.floatToIntBits(Math.nextDown((float) x)) + " " + Float.floatToIntBits(Math.ulp((float) x)));
        }
        for (double x : new double[] {-0.75, 0.3, 2}) {
            System.out.printf("%.12g %.12g %.12g %.12g %.12g %.12g %.12g%n", Math.sin(x), Math.cos(x), Math.tan(x), Math.asin(x), Math.acos(x), Math.atan(x), Math.atan2(x, -1));
            System.out.printf("%.12g %.12g %.12g %.12g %.12g %.12g %.12g%n", Math.exp(x), Math.expm1(x), Math.log(x), Math.log10(x), Math.log1p(x), Math.sqrt(x), Math.cbrt(x));
            System.out.printf("%.12g %.12g %.12g %.12g %.12g%n", Math.sinh(x), Math.cosh(x), Math.tanh(x), Math.hypot(x, 3), Math.pow(x, 1.5));
        }
        System.out.println(Math.pow(2, 10) + " " + Math.pow(10, 15) + " " + Math.pow(-8, 1 / 3.0) + " " + Math.log10(1000) + " " + Math.hypot(3, 4));
        System.out.println(Math.toDegrees(Math.PI) + " " + Math.toRadians(30) + " " + Math.toDegrees(1) + " " + Math.E);
        System.out.println(Math.abs(Integer.MIN_VALUE) + " " + Math.abs(Long.MIN_VALUE) + " " + Math.max(1L << 40, 3) + " " + Math.min(1f, 2));
        for (int x = -7; x <= 7; x += 7) {
            System.out.println(Math.floorDiv(x, 2) + " " + Math.floorMod(x, 3) + " " + Math.floorDiv(x, -2L) + " " + Math.floorMod((long) x, -3));
        }
        long[] edges = {Long.MIN_VALUE, -1, 65536, Long.MAX_VALUE};
        for (long x : edges) {
            for (long y : edges) System.out.println(exact(0, x, y) + ", " + exact(1, x, y) + ", " + exact(2, x, y) + ", " + exact(3, x, y));
        }
        double first = Math.random();
        System.out.println(first >= 0 && first < 1 && first != Math.random());
    }
}
