// JLS 6.3.2: Where a name could be a variable or a type, it is the variable.
public class VariableObscuresType {
  static class Config {
    static String origin = "the class";
  }

  static class Holder {
    String origin = "the variable";
  }

  public static void main(String[] args) {
    System.out.println(Config.origin);
    Holder Config = new Holder();
    System.out.println(Config.origin);
    System.out.println(((Config) null).origin);
    Config other = new Config();
    System.out.println(other.origin);
    int Math = 3;
    System.out.println(java.lang.Math.max(Math, 2));
    String java = "no package";
    System.out.println(java.length());
  }
}

// out: the class
// out: the variable
// out: the class
// out: the class
// out: 3
// out: 10
