// JLS 3.10.6: Named and octal escapes. An octal escape takes as many digits as stay below 256.
public class EscapeSequences {
  static void codes(String text) {
    for (int i = 0; i < text.length(); i++) System.out.print((int) text.charAt(i) + ";");
    System.out.println();
  }

  public static void main(String[] args) {
    codes("\b\t\n\f\r\"\'\\");
    codes("\0\7\10\77\100\377");
    codes("\400\777\08\1234");
    codes("" + '\0' + '\177' + '"' + '\'');
    codes("`${x}`\u2028\uffff");
    codes("😀\ud800");
  }
}

// out: 8;9;10;12;13;34;39;92;
// out: 0;7;8;63;64;255;
// out: 32;48;63;55;0;56;83;52;
// out: 0;127;34;39;
// out: 96;36;123;120;125;96;8232;65535;
// out: 55357;56832;55296;
