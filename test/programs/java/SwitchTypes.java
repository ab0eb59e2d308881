// JLS 14.10: The selector may be a char, byte or short, and a label any constant that fits it.
public class SwitchTypes {
  static final int BASE = 10;

  public static void main(String[] args) {
    final char last = 'z';
    char[] letters = {'a', 'b', 'z', '\uffff'};
    for (int i = 0; i < letters.length; i++) {
      switch (letters[i]) {
        case 97: System.out.println("number"); break;
        case 'a' + 1: System.out.println("sum"); break;
        case last: System.out.println("local"); break;
        case (char) -1: System.out.println("cast");
      }
    }
    byte b = (byte) 200;
    switch (b) {
      case 56: System.out.println("positive"); break;
      case -56: System.out.println("negative");
    }
    short s = 20;
    switch (s) {
      case BASE: System.out.println("base"); break;
      case BASE > 5 ? BASE * 2: 0 : System.out.println("conditional");
    }
    Integer boxed = 65;
    switch (boxed) {
      case 65: System.out.println("unboxed");
    }
  }
}

// out: number
// out: sum
// out: local
// out: cast
// out: negative
// out: conditional
// out: unboxed
