// JLS 4.3.3: A string keeps its identity through fields, arrays, Object and its own methods.
public class StringsAsObjects {
  static Object pass(Object x) { return x; }

  static String field;

  public static void main(String[] args) {
    String made = new String("text"), twin = new String("text");
    Object[] cells = {made};
    field = (String) pass(made);
    System.out.println((cells[0] == made) + " " + (field == made) + " " + (field == twin));
    System.out.println((made.toString() == made) + " " + (String.valueOf((Object) made) == made) + " "
        + (made.intern() == twin.intern()));
    System.out.println((made.trim() == made) + " " + (made.replace('z', 'y') == made) + " "
        + (made.concat("") == made) + " " + (made.substring(1) == "ext"));
    String fresh = new StringBuffer("never").append(" a literal").toString();
    System.out.println(fresh.intern() == fresh);
    System.out.println(new Exception(made).getMessage() == made);
    System.out.println((made.hashCode() == twin.hashCode()) + " "
        + (System.identityHashCode(made) == System.identityHashCode(field)));
  }
}

// out: true true false
// out: true true true
// out: true true true false
// out: true
// out: true
// out: true true
