// JLS 15.26.2: A compound assignment finds and reads its variable once, before the right side.
public class CompoundAssignmentOrder {
  static int field = 1;

  static int change() {
    field = 100;
    return 1;
  }

  int own;

  static int value() {
    System.out.println("value");
    return 1;
  }

  public static void main(String[] args) {
    int i = 1;
    i += i += i += 10;
    System.out.println(i);
    field += change();
    System.out.println(field);
    int[] a = {1, 2, 3};
    i = 0;
    a[i++] += a[i++] *= 10;
    System.out.println(a[0] + " " + a[1] + " " + i);
    a[2] -= a[2] = 1;
    System.out.println(a[2]);
    try {
      a[3] += value();
    } catch (ArrayIndexOutOfBoundsException e) {
      System.out.println("bounds first");
    }
    CompoundAssignmentOrder o = new CompoundAssignmentOrder(), kept = o;
    o.own += (o = null) == null ? 5 : 0;
    System.out.println(kept.own);
    try {
      o.own += value();
    } catch (NullPointerException e) {
      System.out.println("null first");
    }
  }
}

// out: 13
// out: 2
// out: 21 20 2
// out: 2
// out: bounds first
// out: 5
// out: null first
