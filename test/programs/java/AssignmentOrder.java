// JLS 15.26.1: The target's parts are evaluated before the value, and checked after it.
public class AssignmentOrder {
  int field;
  AssignmentOrder next;

  static int value() {
    System.out.println("value");
    return 1;
  }

  public static void main(String[] args) {
    int[] a = {0, 0, 0};
    int i = 0;
    a[i] = i = 2;
    a[i--] = i;
    System.out.println(a[0] + " " + a[1] + " " + a[2]);
    int[] old = a;
    a[1] = (a = new int[] {7, 8})[0];
    System.out.println(old[1] + " " + a[1]);
    AssignmentOrder first = new AssignmentOrder(), cursor = first;
    cursor.next = cursor = new AssignmentOrder();
    System.out.println((first.next == cursor) + " " + cursor.next);
    try {
      a[5] = value();
    } catch (ArrayIndexOutOfBoundsException e) {
      System.out.println("bounds");
    }
    a = null;
    try {
      a[0] = value();
    } catch (NullPointerException e) {
      System.out.println("null array");
    }
    try {
      cursor.next.field = value();
    } catch (NullPointerException e) {
      System.out.println("null object");
    }
  }
}

// out: 2 0 1
// out: 7 8
// out: true null
// out: value
// out: bounds
// out: value
// out: null array
// out: value
// out: null object
