// Float and Double: text, bits and order.
public class Floats {
    public static void main(String[] args) {
        String[] texts = {
            " 1.5 ", "-.5e1", "1.", "2f", "1e400", "-0", "NaN", "-Infinity", "4.9e-324", "1.00000017881393421514957253748434595763683319091796875001",
            "1.000000178813934326171874999", "1.000000059604644775390625", "1.0000000596046447753906251", "3.4028235677973366e38",
            "", ".", "1e", "0x10", "infinity", "1_0", "NaNf"
        };
        for (String text : texts) {
            try {
                System.out.println(Double.parseDouble(text) + " " + Float.parseFloat(text));
            } catch (NumberFormatException e) {
                System.out.println(e.getMessage());
            }
        }
        double[] values = {Double.NEGATIVE_INFINITY, -Double.MAX_VALUE, -0.0, 0.0, Double.MIN_VALUE, 1e-310, 1.5, Double.NaN};
        for (double x : values) {
            String order = "";
            for (double y : values) order += "<=>".charAt(Double.compare(x, y) + 1);
            Double box = x;
            System.out.println(order + " " + Long.toHexString(Double.doubleToLongBits(x)) + " " + Float.floatToIntBits((float) x) + " "
                + box.hashCode() + " " + box.equals(x) + " " + box.equals(-x) + " " + box.isNaN() + " " + box.isInfinite() + " "
                + Double.isFinite(x) + " " + box.intValue() + " " + box.longValue());
        }
        System.out.println(Double.longBitsToDouble(0x400921fb54442d18L) + " " + Float.intBitsToFloat(0x3f800001));
        System.out.println(Float.MIN_VALUE + " " + Float.MAX_VALUE + " " + Double.MIN_NORMAL + " " + Float.compare(0f, -0f));
        System.out.println(Float.floatToIntBits(Float.MIN_NORMAL) + " " + new Float(0.1).equals(0.1f) + " " + new Float("1").equals(1.0));
    }
}
