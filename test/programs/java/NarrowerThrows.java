// JLS 8.4.4: An override may throw less, and then its callers need not catch.
public class NarrowerThrows {
  interface Source {
    int read() throws Exception;
  }
  interface Quiet {
    int read();
  }
  interface Either extends Source, Quiet {}

  static class Fixed implements Either {
    public int read() throws IllegalStateException { return 3; }
  }

  static class Broken implements Source {
    public int read() throws java.io.IOException { throw new java.io.IOException("unreadable"); }
  }

  public static void main(String[] args) {
    Either either = new Fixed();
    System.out.println(either.read() + new Fixed().read());
    Source source = new Broken();
    try {
      source.read();
    } catch (Exception e) {
      System.out.println(e);
    }
  }
}

// out: 6
// out: java.io.IOException: unreadable
