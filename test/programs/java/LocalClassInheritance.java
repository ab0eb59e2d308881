// JLS 14.3: A local class that extends or creates another passes on what that one captures.
public class LocalClassInheritance {
  public static void main(String[] args) {
    final String first = "a" + args.length, second = "b" + args.length;

    class Base {
      String text() { return first; }
    }

    class Derived extends Base {
      String text() { return super.text() + second; }
    }

    class Factory {
      Base make() {
        return new Derived() {
          String text() {
            return super.text() + "!";
          }
        };
      }

      class Part {
        String text() { return new Base().text() + second; }
      }
    }

    System.out.println(new Derived().text());
    System.out.println(new Factory().make().text());
    System.out.println(new Factory().new Part().text());

    class Shadowing {
      String first = "field";

      String text() { return first + new Base().text(); }
    }

    System.out.println(new Shadowing().text());
  }
}

// out: a0b0
// out: a0b0!
// out: a0b0
// out: fielda0
