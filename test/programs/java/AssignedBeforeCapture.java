// JLS 16.5: An inner class may use a local that is assigned before its body, final or in effect so.
public class AssignedBeforeCapture {
  final int size;
  final Object shown;

  AssignedBeforeCapture(boolean large) {
    final int chosen;
    if (large) chosen = 100;
    else chosen = 1;
    int doubled = 2 * chosen;
    size = chosen;
    shown = new Object() {
      public String toString() {
        return chosen + " " + doubled + " " + size + " " + large;
      }
    };
  }

  public static void main(String[] args) {
    System.out.println(new AssignedBeforeCapture(true).shown);
    System.out.println(new AssignedBeforeCapture(false).shown);
  }
}

// out: 100 200 100 true
// out: 1 2 1 false
