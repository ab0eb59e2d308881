// JLS 11.3: The first clause that fits takes the exception, in the nearest try that has one.
public class CatchOrder {
  static class Mild extends Exception {}

  static class Milder extends Mild {}

  static void sort(Throwable thrown) throws Throwable {
    try {
      try {
        throw thrown;
      } catch (Milder e) {
        System.out.println("milder");
      } catch (Mild e) {
        System.out.println("mild");
      }
    } catch (RuntimeException e) {
      System.out.println("runtime");
    } catch (Exception e) {
      System.out.println("exception");
    }
  }

  public static void main(String[] args) {
    Throwable[] all = {
        new Milder(), new Mild(), new ArithmeticException(), new Exception(), new Error(), new Throwable()};
    for (int i = 0; i < all.length; i++) {
      try {
        sort(all[i]);
      } catch (Throwable e) {
        System.out.println("escaped " + e + " " + (e == all[i]));
      }
    }
  }
}

// out: milder
// out: mild
// out: runtime
// out: exception
// out: escaped java.lang.Error true
// out: escaped java.lang.Throwable true
