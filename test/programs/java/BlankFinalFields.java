// JLS 8.3.1.2: Blank finals are set by initialisers or constructors, and read as zero until then.
public class BlankFinalFields {
  static final int LIMIT;
  static {
    System.out.println("before: " + limit());
    LIMIT = 8;
  }

  static int limit() { return LIMIT; }

  final int id;
  final String label;
  { label = "item" + id(); }

  BlankFinalFields() { this(LIMIT); }

  BlankFinalFields(int id) {
    if (id > 5) this.id = 5;
    else this.id = id;
  }

  int id() { return id; }

  public static void main(String[] args) {
    System.out.println(
        new BlankFinalFields().id + " " + new BlankFinalFields(2).id + " " + new BlankFinalFields(3).label);
  }
}

// out: before: 0
// out: 5 2 item0
