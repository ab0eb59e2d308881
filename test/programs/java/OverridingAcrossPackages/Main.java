// JLS 8.4.6: A method with package access is overridden only from its own package, or through an override
// there.
import inside.*;

public class Main {
  static class Stranger extends Base {
    String secret() { return "stranger"; }
  }

  static class Guest extends Opened {
    public String secret() { return "guest"; }
  }

  public static void main(String[] args) {
    Stranger stranger = new Stranger();
    System.out.println(stranger.ask() + " " + stranger.secret());
    System.out.println(new Guest().ask());
    Returner returner = new Returner();
    outside.Between between = returner;
    System.out.println(returner.ask() + " " + between.askBetween());
  }
}

// out: base stranger
// out: guest
// out: returner between
