// JLS 8.6: An initialiser may throw a checked exception that every constructor declares.
public class InitializerThrows {
  static boolean broken;

  static int open() throws Exception {
    if (broken) throw new Exception("cannot open");
    return 1;
  }

  int handle = open();
  {
    if (handle > 1) throw new Exception("never");
  }

  InitializerThrows() throws Exception { System.out.println("constructed"); }

  public static void main(String[] args) {
    try {
      new InitializerThrows();
      broken = true;
      new InitializerThrows();
    } catch (Exception e) {
      System.out.println(e.getMessage());
    }
    try {
      new Object() { int handle = open(); };
    } catch (Exception e) {
      System.out.println("anonymous: " + e.getMessage());
    }
  }
}

// out: constructed
// out: cannot open
// out: anonymous: cannot open
