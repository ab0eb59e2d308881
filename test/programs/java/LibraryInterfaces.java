// JLS 9.1: Strings, wrappers and a program's classes meet behind the library's interfaces.
public class LibraryInterfaces {
  static class Version implements Comparable, Runnable {
    final int number;

    Version(int number) { this.number = number; }

    public int compareTo(Object other) { return number - ((Version) other).number; }

    public void run() { System.out.println("running " + this); }

    public String toString() { return "v" + number; }
  }

  static Comparable largest(Comparable[] items) {
    Comparable best = items[0];
    for (int i = 1; i < items.length; i++)
      if (items[i].compareTo(best) > 0) best = items[i];
    return best;
  }

  public static void main(String[] args) {
    System.out.println(largest(new String[] {"pear", "quince", "apple"}));
    System.out.println(largest(new Integer[] {new Integer(3), new Integer(12)}));
    ((Runnable) largest(new Version[] {new Version(2), new Version(9)})).run();
    try {
      largest(new Comparable[] {new Integer(1), "mixed"});
    } catch (ClassCastException e) {
      System.out.println("not comparable");
    }
  }
}

// out: quince
// out: 12
// out: running v9
// out: not comparable
