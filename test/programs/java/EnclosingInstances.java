// JLS 8.1.2: An inner object reads and writes the fields of each object that encloses it.
public class EnclosingInstances {
  int level = 1;

  class Middle {
    int level = 2;

    class Inner {
      int level = 3;

      void bump() {
        level += 10;
        Middle.this.level += 20;
        EnclosingInstances.this.level += 30;
      }

      public String toString() {
        return EnclosingInstances.this.level + " " + Middle.this.level + " " + Inner.this.level;
      }
    }
  }

  public static void main(String[] args) {
    EnclosingInstances outer = new EnclosingInstances();
    Middle left = outer.new Middle(), right = outer.new Middle();
    Middle.Inner a = left.new Inner(), b = right.new Inner();
    a.bump();
    System.out.println(a);
    System.out.println(b);
  }
}

// out: 31 22 13
// out: 31 2 3
