// Vector, Stack, Hashtable and StringTokenizer.
import java.util.*;

public class Containers {
    static String all(Enumeration e) {
        String text = "";
        while (e.hasMoreElements()) text += "<" + e.nextElement() + ">";
        return text;
    }

    public static void main(String[] args) {
        Vector v = new Vector(1);
        v.addElement("a");
        v.add(2);
        v.add(null);
        v.insertElementAt("first", 0);
        v.add(4, "a");
        System.out.println(v + " " + v.size() + " " + v.capacity() + " " + v.indexOf("a") + " " + v.lastIndexOf("a") + " " + v.contains(null));
        Vector copy = (Vector) v.clone();
        System.out.println(copy.equals(v) + " " + copy.hashCode() + " " + v.remove(2) + " " + v.removeElement("a") + " " + v.set(1, 'c'));
        v.setSize(4);
        System.out.println(all(v.elements()) + " " + copy.firstElement() + " " + copy.lastElement() + " " + copy.equals(v));
        v.clear();
        v.add(v);
        System.out.println(v);

        Stack stack = new Stack();
        for (int k = 0; k < 4; k++) stack.push(k * k);
        System.out.println(stack.pop() + " " + stack.peek() + " " + stack.search(0) + " " + stack.search(9) + " " + stack);

        Hashtable table = new Hashtable();
        for (String word : "one two three four five six seven eight nine ten Aa BB".split(" ")) table.put(word, word.length());
        System.out.println(table.put("one", 1) + " " + table.remove("Aa") + " " + table.remove("none") + " " + table.get("BB"));
        System.out.println(table + " " + table.size() + " " + table.contains(5) + " " + table.containsKey("Aa") + " " + table.hashCode());
        System.out.println(all(table.keys()) + all(table.elements()));
        System.out.println(table.clone() + " " + table.clone().equals(table) + " " + table.getOrDefault("none", 0));
        Random random = new Random(5);
        for (int k = 0; k < 3000; k++) {
            if (k % 3 == 0) table.remove(random.nextInt(2000) - 1000);
            else table.put(random.nextInt(2000) - 1000, k);
        }
        System.out.println(table.size() + " " + table.toString().hashCode());

        StringTokenizer tokens = new StringTokenizer("  a bc\td,e ");
        System.out.println(tokens.countTokens() + tokens.nextToken() + tokens.nextToken(",") + all(tokens));
        System.out.println(all(new StringTokenizer("1+22*", "+*", true)));

        for (int k = 0; k < 7; k++) {
            try {
                if (k == 0) v.elementAt(1);
                if (k == 1) new Vector().firstElement();
                if (k == 2) new Vector().elements().nextElement();
                if (k == 3) new Stack().pop();
                if (k == 4) table.put("key", null);
                if (k == 5) table.get(null);
                if (k == 6) tokens.nextToken();
            } catch (RuntimeException e) {
                System.out.println(e.getClass().getName());
            }
        }
    }
}
