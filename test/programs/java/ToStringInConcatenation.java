// JLS 15.18.1: Concatenation calls toString once for each object, from left to right, and passes on what it
// throws.
public class ToStringInConcatenation {
  static int calls;

  static class Counted {
    public String toString() { return "#" + ++calls; }
  }

  static class Failing {
    public String toString() { throw new IllegalStateException("no text"); }
  }

  public static void main(String[] args) {
    Counted c = new Counted();
    System.out.println(c + " " + c + " " + c);
    String text = "kept";
    try {
      text += new Failing();
    } catch (IllegalStateException e) {
      System.out.println(e.getMessage() + ", " + text);
    }
    try {
      String unused = "" + c;
      System.out.println(calls);
    } finally {
      Object any = c;
      any += "!";
      System.out.println(any);
    }
  }
}

// out: #1 #2 #3
// out: no text, kept
// out: 4
// out: #5!
