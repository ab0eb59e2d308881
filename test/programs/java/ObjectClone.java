// JLS 12.5: Object.clone copies fields without running a constructor, if the class is Cloneable.
public class ObjectClone {
  static int constructed;

  static class Sheep implements Cloneable {
    private long age = 3;
    int[] wool = {1};

    Sheep() { constructed++; }

    Sheep copy() throws CloneNotSupportedException { return (Sheep) super.clone(); }
  }

  static class Lamb extends Sheep {
    String name = "lamb";
  }

  static class Goat {
    Object copy() throws CloneNotSupportedException { return clone(); }
  }

  public static void main(String[] args) throws Exception {
    Sheep first = new Lamb();
    first.hashCode();
    Sheep second = first.copy();
    second.age++;
    second.wool[0]++;
    System.out.println(
        first.age + " " + second.age + " " + first.wool[0] + " " + ((Lamb) second).name + " " + constructed);
    System.out.println(first.equals(second) + " " + (first.hashCode() == second.hashCode()));
    try {
      new Goat().copy();
    } catch (CloneNotSupportedException e) {
      System.out.println(e);
    }
  }
}

// out: 3 4 2 lamb 1
// out: false false
// out: java.lang.CloneNotSupportedException: ObjectClone$Goat
