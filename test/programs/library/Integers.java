// Byte, Short, Integer and Long: text, bits and boxes.
import java.util.Random;

public class Integers {
    static String parsed(int kind, String text, int radix) {
        try {
            if (kind == 0) return "" + Byte.parseByte(text, radix);
            if (kind == 1) return "" + Short.parseShort(text, radix);
            return kind == 2 ? "" + Integer.parseInt(text, radix) : "" + Long.parseLong(text, radix);
        } catch (NumberFormatException e) {
            return e.getMessage();
        }
    }

    static String ofInt(int x, int y) {
        return Integer.toHexString(x) + " " + Integer.toOctalString(x) + " " + Integer.toString(x, 36) + " " + Integer.bitCount(x)
            + " " + Integer.highestOneBit(x) + " " + Integer.lowestOneBit(x) + " " + Integer.numberOfLeadingZeros(x)
            + " " + Integer.numberOfTrailingZeros(x) + " " + Integer.reverse(x) + " " + Integer.reverseBytes(x)
            + " " + Integer.rotateLeft(x, y) + " " + Integer.signum(x) + " " + Integer.compareUnsigned(x, y)
            + " " + Integer.divideUnsigned(x, y | 1) + " " + Integer.toUnsignedString(x) + " " + Integer.toBinaryString(x);
    }

    static String ofLong(long x, long y) {
        return Long.toHexString(x) + " " + Long.toString(x, 7) + " " + Long.bitCount(x) + " " + Long.highestOneBit(x)
            + " " + Long.numberOfLeadingZeros(x) + " " + Long.numberOfTrailingZeros(x) + " " + Long.reverse(x)
            + " " + Long.reverseBytes(x) + " " + Long.rotateRight(x, (int) y) + " " + Long.hashCode(x)
            + " " + Long.divideUnsigned(x, y | 1) + " " + Long.remainderUnsigned(x, y | 1) + " " + Long.toUnsignedString(x)
            + " " + Long.parseLong(Long.toString(x, 29), 29);
    }

    public static void main(String[] args) {
        String[] texts = {"+7", "-128", "128", "2147483648", "-2147483648", "-9223372036854775808", "9223372036854775808", "", "-", " 1", "1L"};
        for (String text : texts) System.out.println(parsed(0, text, 10) + "; " + parsed(2, text, 10) + "; " + parsed(3, text, 10));
        System.out.println(parsed(1, "-Ff", 16) + " " + parsed(2, "12", 2) + " " + parsed(2, "\u0663\u0664", 10));
        System.out.println(Integer.decode("0x1F") + " " + Integer.decode("-010") + " " + Long.decode("#ff") + " " + Integer.decode("0"));

        for (int x : new int[] {0, -1, Integer.MIN_VALUE, 1234567}) System.out.println(ofInt(x, 5));
        for (long x : new long[] {0, -1, Long.MIN_VALUE}) System.out.println(ofLong(x, 5));
        Random random = new Random(1);
        int hash = 0;
        for (int k = 0; k < 300; k++) {
            hash = 31 * hash + ofInt(random.nextInt() >> k, random.nextInt() >> k / 3).hashCode();
            hash = 31 * hash + ofLong(random.nextLong() >> k, random.nextLong() >> k / 3).hashCode();
        }
        System.out.println(hash);

        System.out.println((Integer.valueOf(127) == Integer.valueOf(127)) + " " + (Integer.valueOf(128) == Integer.valueOf(128)));
        System.out.println((Long.valueOf(-128) == Long.valueOf("-128")) + " " + (Short.valueOf((short) 1) == Short.valueOf("1")));
        System.out.println(Integer.valueOf(1).equals(Long.valueOf(1)) + " " + new Integer("5").equals(5) + " " + new Byte("3").compareTo((byte) 9));
        Number big = Long.valueOf(0x1234567890abL);
        System.out.println(big.byteValue() + " " + big.shortValue() + " " + big.intValue() + " " + (long) big.floatValue());
        System.out.println(Boolean.valueOf("TRUE") + " " + Boolean.parseBoolean(null) + " " + Boolean.TRUE.hashCode() + " " + Boolean.compare(false, true));
    }
}
