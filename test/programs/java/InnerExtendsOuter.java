// JLS 8.1.2: An inner class that extends its outer class has two objects of that class.
public class InnerExtendsOuter {
  String name;
  private int id;

  InnerExtendsOuter(String name, int id) {
    this.name = name;
    this.id = id;
  }

  private String tag() { return name + id; }

  class Child extends InnerExtendsOuter {
    Child(String name) { super(name, id + 1); }

    String describe() {
      return name + " of " + InnerExtendsOuter.this.name + ", " + tag() + ", " + super.tag();
    }

    Child spawn() { return new Child("grandchild"); }
  }

  public static void main(String[] args) {
    Child child = new InnerExtendsOuter("root", 1).new Child("child");
    System.out.println(child.describe());
    System.out.println(child.spawn().describe());
  }
}

// out: child of root, root1, child2
// out: grandchild of child, child2, grandchild3
