// JLS 6.7: The names of top-level, member, local and array classes.
public class ClassNames {
  static class Member {
    class Deep {}
  }

  interface Face {}

  public static void main(String[] args) {
    class Local {}

    System.out.println(new ClassNames().getClass().getName());
    System.out.println(new Member().new Deep().getClass().getName());
    System.out.println(new Local().getClass().getName());
    System.out.println(new Face() {}.getClass().getName());
    System.out.println(new Face() {}.getClass().getName());
    System.out.println(new int[0][0].getClass().getName() + " " + new Face[0].getClass().getName());
    System.out.println(new long[0].getClass().getName() + new boolean[0].getClass().getName()
        + new String[0][].getClass().getName());
    System.out.println(new Member().getClass());
  }
}

// out: ClassNames
// out: ClassNames$Member$Deep
// out: ClassNames$1Local
// out: ClassNames$1
// out: ClassNames$2
// out: [[I [LClassNames$Face;
// out: [J[Z[[Ljava.lang.String;
// out: class ClassNames$Member
