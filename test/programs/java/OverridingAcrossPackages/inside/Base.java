package inside;

public class Base {
  String secret() { return "base"; }

  public String ask() { return secret(); }
}
