// JLS 15.9.4: The enclosing object is evaluated, and checked for null, before the arguments.
public class QualifiedCreation {
  final String name;

  QualifiedCreation(String name) { this.name = name; }

  class Part {
    Part(int n) {}

    String owner() { return name; }
  }

  static QualifiedCreation outer(QualifiedCreation outer) {
    System.out.println("outer");
    return outer;
  }

  static int argument() {
    System.out.println("argument");
    return 1;
  }

  void borrow(QualifiedCreation other) {
    Part part = other.new Part(0) {
      String owner() {
        return super.owner() + " within " + name;
      }
    };
    System.out.println(part.owner());
  }

  public static void main(String[] args) {
    System.out.println(outer(new QualifiedCreation("first")).new Part(argument()).owner());
    try {
      outer(null).new Part(argument());
    } catch (NullPointerException e) {
      System.out.println("no outer");
    }
    new QualifiedCreation("mine").borrow(new QualifiedCreation("theirs"));
  }
}

// out: outer
// out: argument
// out: first
// out: outer
// out: no outer
// out: theirs within mine
