// JLS 3.9: The words that Spar reserves are plain names in a Java file.
public class SparWordsAsNames {
  static class complex {
    int type = 2;

    complex inline() { return this; }
  }

  static int each(int foreach) { return foreach + 1; }

  static int forall(int macro) { return macro * 2; }

  public static void main(String[] args) {
    complex pragma = new complex();
    int globalpragmas = each(pragma.inline().type);
    int __print = forall(globalpragmas), __string = 1, __delete = 2;
    System.out.println(__print + __string + __delete);
  foreach:
    for (;;) break foreach;
    forall(3);
    int type = 4;
    type++;
    System.out.println(type);
  }
}

// out: 9
// out: 5
