package inside;

public class Returner extends outside.Between {
  String secret() { return "returner"; }
}
