package outside;

public class Between extends inside.Base {
  String secret() { return "between"; }

  public String askBetween() { return secret(); }
}
