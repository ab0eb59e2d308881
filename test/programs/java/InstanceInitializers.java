// JLS 8.6: Initialiser blocks run once for each object, after super() and before the constructor's body.
public class InstanceInitializers {
  static class Base {
    Base() { System.out.println("base constructor"); }
  }

  static class Item extends Base {
    int n = 1;
    {
      int local = n * 2;
      n = local;
      System.out.println("first block " + n);
    }

    Item() {
      this(10);
      System.out.println("plain constructor " + n);
    }

    Item(int local) {
      n += local;
      System.out.println("int constructor " + n);
    }

    Item(String text) {
      super();
      if (text == null) return;
      n = 0;
    }

    {
      int local = 1;
      n += local;
      System.out.println("second block " + n);
    }
  }

  public static void main(String[] args) {
    new Item();
    System.out.println(new Item(null).n);
  }
}

// out: base constructor
// out: first block 2
// out: second block 3
// out: int constructor 13
// out: plain constructor 13
// out: base constructor
// out: first block 2
// out: second block 3
// out: 3
