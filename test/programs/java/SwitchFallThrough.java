// JLS 14.10: Control falls through labels, and default may stand anywhere.
public class SwitchFallThrough {
  static String trace(int n) {
    String path = "";
    switch (n) {
      case 1: path += "a";
      case 2:
      case 3: path += "b"; break;
      default: path += "c";
      case -4:
        path += "d";
        {
          if (n == -4) break;
        }
      case Integer.MIN_VALUE: path += "e";
      case Integer.MAX_VALUE:
    }
    return path;
  }

  public static void main(String[] args) {
    int[] inputs = {1, 2, 3, 0, -4, Integer.MIN_VALUE, Integer.MAX_VALUE};
    for (int i = 0; i < inputs.length; i++) System.out.println(inputs[i] + ":" + trace(inputs[i]));
    int n = 0;
    switch (n++) {}
    switch (n++) { default: }
    System.out.println(n);
  }
}

// out: 1:ab
// out: 2:b
// out: 3:b
// out: 0:cde
// out: -4:d
// out: -2147483648:e
// out: 2147483647:
// out: 2
