package inside;

public class Opened extends Base {
  public String secret() { return "opened"; }
}
