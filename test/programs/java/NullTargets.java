// JLS 15.11.1: Each use of null as an object throws, even where nothing of the object is needed.
public class NullTargets {
  int field;
  final int constant = 1;

  private void own() {}

  final void fixed() {}

  void plain() {}

  static void use(int kind, NullTargets o, int[] array, String text, Runnable task) {
    int sink;
    switch (kind) {
      case 0: sink = o.field; break;
      case 1: o.field = 1; break;
      case 2: o.field++; break;
      case 3: o.own(); break;
      case 4: o.fixed(); break;
      case 5: o.plain(); break;
      case 6: sink = array.length; break;
      case 7: array[0] = 1; break;
      case 8: text.length(); break;
      case 9: text.equals(null); break;
      case 10: text.toString(); break;
      case 11: task.run(); break;
      case 12: task.hashCode(); break;
      case 13: array.clone(); break;
      case 14: o.getClass(); break;
      case 15: sink = o.constant;
    }
    System.out.println("no exception from " + kind);
  }

  public static void main(String[] args) {
    int thrown = 0;
    for (int kind = 0; kind < 16; kind++) {
      try {
        use(kind, null, null, null, null);
      } catch (NullPointerException e) {
        thrown++;
      }
    }
    System.out.println(thrown);
  }
}

// out: 16
