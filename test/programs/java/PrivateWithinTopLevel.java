// JLS 6.6.1: Private members are open to everything inside the same top-level class.
public class PrivateWithinTopLevel {
  private static int made;
  private int own = 1;

  private static class Vault {
    private long gold = 5;

    private Vault() { made++; }

    private static String motto() { return "keep"; }
  }

  static class Thief {
    long rob(Vault vault, PrivateWithinTopLevel owner) {
      owner.own += 2;
      return vault.gold--;
    }
  }

  static class Annex extends Vault {}

  public static void main(String[] args) {
    Vault vault = new Vault();
    PrivateWithinTopLevel owner = new PrivateWithinTopLevel();
    System.out.println(
        new Thief().rob(vault, owner) + " " + vault.gold + " " + owner.own + " " + Vault.motto());
    System.out.println(((Vault) new Annex()).gold + " " + made);
  }
}

// out: 5 4 3 keep
// out: 5 2
