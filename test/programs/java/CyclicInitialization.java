// JLS 12.4.2: A class that is being initialised is used as it stands.
public class CyclicInitialization {
  static class Hen {
    static int before = 1;
    static int eggs = Egg.hens + 10;
    static int after = 2;
    static final int CONSTANT = 3;
  }

  static class Egg {
    static int hens = Hen.before + Hen.after * 100 + Hen.CONSTANT * 1000;
  }

  static class Early {
    static final Early FIRST = new Early();
    static int step = 5;
    int seen = step;
  }

  static class Parent {
    static String child = "child is " + Child.name;
  }

  static class Child extends Parent {
    static String name = "ready";
  }

  public static void main(String[] args) {
    System.out.println(Hen.eggs + " " + Egg.hens);
    System.out.println(Early.FIRST.seen + " " + new Early().seen);
    System.out.println(Child.name + ", " + Parent.child);
  }
}

// out: 3011 3001
// out: 0 5
// out: ready, child is null
