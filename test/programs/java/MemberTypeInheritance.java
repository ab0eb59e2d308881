// JLS 8.5: Member types are inherited and hidden as fields are.
public class MemberTypeInheritance {
  static class Base {
    static class Part {
      String name() { return "base part"; }
    }

    class Tool {
      String owner() { return who(); }
    }

    String who() { return "base"; }

    Part make() { return new Part(); }
  }

  static class Same extends Base {
    Part again() { return new Part(); }

    class Drill extends Tool {}

    String who() { return "same"; }
  }

  static class Other extends Base {
    static class Part extends Base.Part {
      String name() { return "other part"; }
    }

    Part again() { return new Part(); }
  }

  public static void main(String[] args) {
    System.out.println(
        new Same().again().name() + ", " + new Other().again().name() + ", " + new Other().make().name());
    Same.Part part = new Base.Part();
    System.out.println(part.name());
    System.out.println(new Same().new Drill().owner() + " " + new Same().new Tool().owner());
  }
}

// out: base part, other part, base part
// out: base part
// out: same same
