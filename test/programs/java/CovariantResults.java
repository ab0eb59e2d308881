// JLS 8.4.6.3: An override may narrow its result, and is still reached through the wider signature.
public class CovariantResults {
  interface Maker {
    Object make();
  }

  static class Base implements Maker, Cloneable {
    public Comparable make() { return 1; }

    Base self() { return this; }

    public Base clone() {
      try {
        return (Base) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new Error(e);
      }
    }
  }

  static class Derived extends Base {
    public String make() { return "text"; }

    Derived self() { return (Derived) super.self(); }
  }

  public static void main(String[] args) {
    Maker maker = new Derived();
    System.out.println(maker.make() + " " + ((Base) maker).clone().make() + " "
        + new Derived().self().make().length() + " " + new Base().make());
  }
}

// out: text text 4 1
