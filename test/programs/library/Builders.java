// StringBuilder and StringBuffer.
public class Builders {
    public static void main(String[] args) {
        StringBuilder b = new StringBuilder();
        b.append(1).append('c').append(2L).append(0.1f).append(0.1).append(true).append((Object) null).append((String) null);
        b.append(new char[] {'x', 'y', 'z'}, 1, 2).append("abcd", 1, 3).append((byte) 7).appendCodePoint('!');
        System.out.println(b + " " + b.length() + " " + b.capacity());
        b.setLength(3);
        System.out.println(b.insert(0, 1.5).insert(3, '|').insert(b.length(), "end").insert(1, new char[] {'-', '-'}));
        System.out.println(b.delete(1, 3).deleteCharAt(0).replace(0, 2, "start").replace(9, 99, "!"));
        b.setCharAt(0, 'S');
        System.out.println(b.reverse() + " " + b.indexOf("t") + " " + b.lastIndexOf("t") + " " + b.substring(2, 5));
        System.out.println(b.append(b).charAt(10));
        b.setLength(1);
        b.setLength(3);
        System.out.println((int) b.charAt(2));
        System.out.println(new StringBuilder("a\ud83d\ude00b").reverse().toString().equals("b\ud83d\ude00a"));

        StringBuffer buffer = new StringBuffer("n");
        for (int k = 0; k < 20000; k++) buffer.append(k % 10);
        String text = buffer.toString();
        buffer.setCharAt(0, 'm');
        System.out.println(text.hashCode() + " " + text.charAt(0) + " " + buffer.getClass().getName());
        System.out.println(new StringBuffer("a").equals(new StringBuffer("a")) + " " + b.compareTo(new StringBuilder("!")));

        for (int k = 0; k < 5; k++) {
            try {
                StringBuilder small = new StringBuilder("abc");
                if (k == 0) small.charAt(3);
                if (k == 1) small.insert(4, "x");
                if (k == 2) small.delete(2, 1);
                if (k == 3) small.setLength(-1);
                if (k == 4) small.substring(1, 4);
            } catch (StringIndexOutOfBoundsException e) {
                System.out.println("refused " + k);
            }
        }
    }
}
