// JLS 14.3: A local class captures variables, can name itself, and hides a member class from its declaration
// on.
public class LocalClasses {
  static class Step {
    public String toString() { return "member"; }
  }

  static Object make(final int base) {
    System.out.println(new Step());

    class Step {
      final int n;

      Step(int n) { this.n = n; }

      Step next() { return new Step(n + base); }

      public String toString() { return "local " + n; }
    }

    return new Step(1).next().next();
  }

  public static void main(String[] args) {
    Object a = make(10), b = make(100);
    System.out.println(a + ", " + b + ", " + (a.getClass() == b.getClass()));
    {
      class Twin {
        int id() { return 1; }
      }

      System.out.println(new Twin().id());
    }
    {
      class Twin {
        int id() { return 2; }
      }

      System.out.println(new Twin().id());
    }
  }
}

// out: member
// out: member
// out: local 21, local 201, true
// out: 1
// out: 2
