// JLS 14.3: Local and anonymous classes may stand in initialisers, constructors and constructor arguments.
public class LocalClassInInitializers {
  static Object first;
  static {
    final int n = 1;

    class Local {
      public String toString() { return "static " + n; }
    }

    first = new Local();
  }
  int size = 2;
  Object second;
  {
    final int n = size * 10;

    class Local {
      public String toString() { return "instance " + (n + size); }
    }

    second = new Local();
  }
  Object[] others = {new Object(){public String toString(){return "field " + size;
}
}
, null
}
;

LocalClassInInitializers() {
  this(new Object() {
    public String toString() {
      class Deep {
        String text() { return "argument"; }
      }
      return new Deep().text();
    }
  });
}

LocalClassInInitializers(final Object given) {
  class Wrapper {
    final Wrapper inner;

    Wrapper() { this(1); }

    Wrapper(int depth) {
      inner = depth == 0 ? null : new Wrapper(depth - 1) {};
    }

    public String toString() { return inner == null ? given + " " + size : "(" + inner + ")"; }
  }

  others[1] = new Wrapper();
}

public static void main(String[] args) {
  LocalClassInInitializers o = new LocalClassInInitializers();
  o.size++;
  System.out.println(first + ", " + o.second + ", " + o.others[0] + ", " + o.others[1]);
}
}

// out: static 1, instance 23, field 3, (argument 3)
