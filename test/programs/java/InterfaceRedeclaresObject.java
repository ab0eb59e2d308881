// JLS 9.2: An interface may declare Object's public methods, which any class then has already.
public class InterfaceRedeclaresObject {
  interface Value {
    boolean equals(Object other);
    String toString();
    int hashCode();
  }
  interface Copyable {
    Object clone();
  }

  static class Lazy implements Value {}

  static class Eager implements Value, Copyable {
    public String toString() { return "eager"; }

    public Object clone() { return new Eager(); }
  }

  public static void main(String[] args) {
    Value lazy = new Lazy(), eager = new Eager();
    System.out.println(lazy.equals(lazy) + " " + lazy.equals(eager) + " " + eager.toString());
    System.out.println(lazy.hashCode() == ((Object) lazy).hashCode());
    System.out.println(((Copyable) eager).clone());
  }
}

// out: true false eager
// out: true
// out: eager
