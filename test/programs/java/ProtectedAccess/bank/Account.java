package bank;

public class Account {
  protected static int opened;
  protected int balance;

  protected static class Receipt {
    public String text = "receipt";

    public Receipt() {}
  }

  protected Account(int balance) {
    this.balance = balance;
    opened++;
  }

  protected int fee() { return 1000; }

  protected String kind() { return "plain"; }

  public String describe() { return kind() + " " + balance; }
}
