// JLS 12.5: A superclass's constructor calls the override, which sees fields at their defaults.
public class OverrideDuringConstruction {
  static abstract class Base {
    Base() { report(); }

    abstract void report();
  }

  static class Derived extends Base {
    int set = 5;
    int kept;
    long wide = 6;
    String text = "text";
    final int constant = 7;
    int reset = 0;

    void report() {
      System.out.println(set + " " + kept + " " + wide + " " + text + " " + constant + " " + reset);
      kept = 8;
      reset = 9;
    }
  }

  public static void main(String[] args) { new Derived().report(); }
}

// out: 0 0 0 null 7 0
// out: 5 8 6 text 7 0
