// JLS 6.6.2: A subclass in another package reaches protected members through its own type.
import bank.Account;

public class Main extends Account {
  Main(int balance) { super(balance); }

  protected String kind() { return "saver, not " + super.kind(); }

  class Auditor {
    int check(Main other) {
      balance++;
      return other.balance + balance + Account.opened + fee();
    }
  }

  public static void main(String[] args) {
    Main first = new Main(10), second = new Main(200);
    System.out.println(first.new Auditor().check(second));
    System.out.println(first.describe());
    System.out.println(new Account(5) {}.describe());
    System.out.println(new Receipt().text);
  }
}

// out: 1213
// out: saver, not plain 11
// out: plain 5
// out: receipt
