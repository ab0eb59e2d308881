// JLS 10.10: A store is checked against the array's own element class.
public class ArrayStoreCheck {
  static class Animal {}

  static class Cat extends Animal implements Cloneable {}

  static String store(Object[] array, Object value) {
    try {
      array[0] = value;
      return "+";
    } catch (ArrayStoreException e) {
      return array[0] == value ? "?" : "-";
    }
  }

  public static void main(String[] args) {
    Object[][] arrays = {new Object[1], new Animal[1], new Cat[1], new Cloneable[1], new String[1],
        new int[1][], new Animal[1][]};
    Object[] values = {new Animal(), new Cat(), "text", new int[0], new Cat[0], null};
    for (int i = 0; i < arrays.length; i++) {
      String line = "";
      for (int j = 0; j < values.length; j++) line += store(arrays[i], values[j]);
      System.out.println(line);
    }
    Animal[] animals = new Cat[1];
    try {
      animals[0] = new Animal();
    } catch (ArrayStoreException e) {
      System.out.println(e);
    }
  }
}

// out: ++++++
// out: ++---+
// out: -+---+
// out: -+-+++
// out: --+--+
// out: ---+-+
// out: ----++
// out: java.lang.ArrayStoreException: ArrayStoreCheck$Animal
