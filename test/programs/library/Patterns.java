// The methods of String that take regular expressions.
import java.util.Arrays;

public class Patterns {
    static void split(String text, String regex, int limit) {
        String[] parts = text.split(regex, limit);
        System.out.println(parts.length + " " + Arrays.toString(parts));
    }

    public static void main(String[] args) {
        for (int limit = -1; limit < 4; limit++) split(",a,,b,,", ",", limit);
        split("", ",", 0);
        split(",", ",", 0);
        split("abc", "", 0);
        split("abc", "", -1);
        split(" a \t b\u00a0c".replace('\u00a0', '_'), "\\s+", 0);
        split("a.b|c", "\\.|\\|", 0);
        split("a1b22c", "(\\d)+", 0);
        split("a+b-c", "(?<=[-+])|(?=[-+])", 0);
        split("a, b;c!", "[\\p{Punct}\\s]+", 0);
        split("a\r\nb\nc", "\\R", 0);
        split("a*b", "\\Q*\\E", 0);
        System.out.println("ab".matches("a|ab") + " " + "ab\n".matches("ab") + " " + "AB".matches("(?i)a\\p{Alpha}"));
        System.out.println("a-1".matches("\\w\\-\\d{1,2}") + " " + "a]}".matches("a]}") + " " + "\u00a0".matches("\\s"));
        System.out.println("x=1, y=22".replaceAll("(\\w)=(\\d+)", "$2:$1") + " " + "aaa".replaceFirst("a", "\\$"));
        System.out.println("abc".replaceAll("", "-") + " " + "ab".replaceAll("(?<first>a)", "${first}$11$0"));
        System.out.println("a\n".replaceAll("$", "!").length() + " " + "a\nb".replaceAll("(?m)^", ">").replace('\n', ' '));
        String[][] wrong = {{"(", ""}, {"*", ""}, {"[a", ""}, {"a", "$"}, {"a", "$2"}};
        for (String[] pair : wrong) {
            try {
                "a".replaceAll(pair[0], pair[1]);
            } catch (RuntimeException e) {
                System.out.println(e.getClass().getName());
            }
        }
    }
}
