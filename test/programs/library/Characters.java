// What Character says of ASCII, Latin, Greek, Cyrillic and Arabic characters.
public class Characters {
    static String describe(char c) {
        boolean[] facts = {
            Character.isDigit(c), Character.isLetter(c), Character.isLetterOrDigit(c), Character.isUpperCase(c), Character.isLowerCase(c),
            Character.isWhitespace(c), Character.isSpaceChar(c), Character.isISOControl(c), Character.isJavaIdentifierStart(c),
            Character.isJavaIdentifierPart(c)
        };
        String text = "";
        for (boolean fact : facts) text += fact ? 'y' : '-';
        return text + " " + (int) Character.toUpperCase(c) + " " + (int) Character.toLowerCase(c) + " " + Character.digit(c, 16);
    }

    public static void main(String[] args) {
        for (char c : "aZ7_$ \n@[\u00a0\u00df\u00e9\u0130\u03a3\u0663\u2003".toCharArray()) System.out.println(describe(c));
        int[][] ranges = {{0, 0x80}, {0x80, 0x180}, {0x391, 0x3ca}, {0x410, 0x450}, {0x660, 0x66a}, {0x2000, 0x2030}};
        for (int[] range : ranges) {
            int hash = 0;
            for (int c = range[0]; c < range[1]; c++) hash = 31 * hash + describe((char) c).hashCode();
            System.out.println(hash);
        }
        System.out.println(Character.forDigit(11, 16) + " " + (int) Character.forDigit(11, 10) + " " + Character.getNumericValue('z'));
        System.out.println((Character.valueOf('a') == Character.valueOf('a')) + " " + Character.valueOf('a').compareTo('d'));
        System.out.println(Character.toChars(0x1f600).length + " " + (int) Character.MAX_VALUE + " " + Character.toUpperCase(97));
    }
}
