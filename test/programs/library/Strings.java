// The methods of String, at their edges.
public class Strings {
    static void show(Object value) { System.out.println(value); }

    public static void main(String[] args) {
        String s = "Hello, World";
        show(s.length() + " " + s.charAt(4) + " " + s.isEmpty() + " " + "".isEmpty() + " " + " \t".isBlank());
        show(s.indexOf('o') + " " + s.indexOf('o', 5) + " " + s.indexOf("or") + " " + s.indexOf("", 99) + " " + s.indexOf(-1));
        show(s.lastIndexOf('o') + " " + s.lastIndexOf('H', -1) + " " + s.lastIndexOf("l", 9) + " " + s.lastIndexOf(""));
        show(s.substring(7) + "|" + s.substring(0, 5) + "|" + s.substring(12) + "|" + s.subSequence(1, 3));
        show(s.startsWith("World", 7) + " " + s.startsWith("", 13) + " " + s.startsWith("H", -1));
        show(s.endsWith("ld") + " " + "d".endsWith("ld") + " " + s.contains(new StringBuilder(", ")));
        show(s.toUpperCase() + s.toLowerCase() + "stra\u00dfe".toUpperCase());
        show("[" + " \t a b\n".trim() + "][" + "\u2003a ".strip() + "][" + " a ".stripLeading() + "][" + " a ".stripTrailing() + "]");
        show(s.replace('l', 'L') + " " + s.replace("l", "$&") + " " + "ab".replace("", "-") + " " + "ab".repeat(3));
        show("a".compareTo("c") + " " + "abc".compareTo("a") + " " + "a".compareToIgnoreCase("B") + " " + "\uffff".compareTo("a"));
        show(s.equals(null) + " " + s.equals(new StringBuilder(s)) + " " + s.contentEquals(new StringBuffer(s)));
        show(s.equalsIgnoreCase("hello, WORLD") + " " + s.equalsIgnoreCase(null) + " " + s.equals(new int[0]));
        show(s.regionMatches(7, "Word", 0, 3) + " " + s.regionMatches(true, 7, "WORLDS", 0, 6));
        show(s.hashCode() + " " + "".hashCode() + " " + "Aa".hashCode() + " " + "BB".hashCode());
        show(String.join(", ", "a", "b", "c") + "|" + String.join("-") + "|" + String.join("-", new String[] {"x", null}));

        char[] chars = s.toCharArray();
        chars[0] = 'J';
        "ey".getChars(0, 2, chars, 1);
        show(new String(chars) + " " + new String(chars, 7, 3) + " " + String.valueOf(chars, 0, 1) + " " + s);
        byte[] bytes = "a\u00e9\u20ac\ud83d\ude00".getBytes();
        show(java.util.Arrays.toString(bytes) + " " + new String(bytes).length() + " " + new String(bytes).codePointAt(3));
        show(String.valueOf((Object) null) + String.valueOf(1.5f) + String.valueOf('c') + String.valueOf(7L));

        show((s.substring(0) == s) + " " + (s.trim() == s) + " " + (s.concat("") == s) + " " + (s.replace('z', 'y') == s));
        show((new String(s) == s) + " " + (new String(s).intern() == s) + " " + (String.valueOf(true) == "true"));

        for (int k = 0; k < 7; k++) {
            try {
                if (k == 0) s.charAt(12);
                if (k == 1) s.substring(5, 2);
                if (k == 2) s.substring(13);
                if (k == 3) s.repeat(-1);
                if (k == 4) new String(chars, 10, 5);
                if (k == 5) s.indexOf(null);
                if (k == 6) s.compareTo(null);
            } catch (NullPointerException e) {
                show("null");
            } catch (RuntimeException e) {
                show(e);
            }
        }
    }
}
