// JLS 14.4: A var has the static type of its initialiser, even an anonymous one.
public class InferredLocals {
  static String of(int x) { return "int"; }

  static String of(long x) { return "long"; }

  static String of(char x) { return "char"; }

  static String of(Object x) { return "Object"; }

  static String of(String x) { return "String"; }

  public static void main(String[] args) {
    var small = (byte) 127;
    small++;
    var letter = 'a';
    var sum = letter + 1;
    var wide = 1L;
    var text = "t";
    var any = (Object) text;
    System.out.println(
        small + " " + of(letter) + " " + of(sum) + " " + of(wide) + " " + of(text) + " " + of(any));
    var counter = new Object() {
      int count;
      void bump() {
        count++;
      }
    };
    for (var i = 0; i < 3; i++) counter.bump();
    for (var row : new int[][] {{1, 2}}) System.out.println(row.length + counter.count);
    int var = 4;
    System.out.println(var);
  }
}

// out: -128 char int long String Object
// out: 5
// out: 4
