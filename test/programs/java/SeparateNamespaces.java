// JLS 6.5: A type, a field, a method, a local and a label may all have one name.
public class SeparateNamespaces {
  static class item {
    int item = 1;

    item() {}

    item item(item item) {
    item:
      for (;;) {
        if (item.item(this, 0) > 0) break item;
      }
      return item;
    }

    int item(item item, int extra) { return this.item + item.item + extra; }
  }

  public static void main(String[] args) {
    item item = new item();
    System.out.println(item.item(item).item);
    System.out.println(item.item((item) item, 5));
    System.out.println(item instanceof item);
  }
}

// out: 1
// out: 7
// out: true
