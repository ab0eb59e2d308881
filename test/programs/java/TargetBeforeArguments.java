// JLS 15.12.4: The target is evaluated first, but checked for null only after the arguments.
public class TargetBeforeArguments {
  String name;

  TargetBeforeArguments(String name) { this.name = name; }

  String with(Object other) { return name; }

  static int note() {
    System.out.println("argument");
    return 0;
  }

  void take(int n) {}

  private void keep(int n) {}

  public static void main(String[] args) {
    TargetBeforeArguments o = new TargetBeforeArguments("old");
    System.out.println(o.with(o = new TargetBeforeArguments("new")));
    System.out.println(o.with(o = null));
    try {
      o.take(note());
    } catch (NullPointerException e) {
      System.out.println("null target");
    }
    try {
      o.keep(note());
    } catch (NullPointerException e) {
      System.out.println("null target");
    }
    String text = "abc";
    System.out.println(text.concat(text = "d"));
    text = null;
    try {
      text.charAt(note());
    } catch (NullPointerException e) {
      System.out.println("null string");
    }
  }
}

// out: old
// out: new
// out: argument
// out: null target
// out: argument
// out: null target
// out: abcd
// out: argument
// out: null string
