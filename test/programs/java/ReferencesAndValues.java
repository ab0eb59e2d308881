// JLS 4.3.1: Assignment and calls copy references and primitive values, never objects.
public class ReferencesAndValues {
  static class Box {
    int content;
  }

  static void change(int number, Box shared, Box replaced, int[] array, String text) {
    number++;
    shared.content++;
    replaced = new Box();
    replaced.content = 50;
    array[0]++;
    array = null;
    text += "!";
  }

  public static void main(String[] args) {
    int number = 1;
    Box first = new Box(), second = new Box(), alias = first;
    int[] array = {7};
    String text = "same";
    change(number, first, second, array, text);
    System.out.println(number + " " + alias.content + " " + second.content + " " + array[0] + " " + text);
    System.out.println((alias == first) + " " + first.equals(second));
  }
}

// out: 1 1 0 8 same
// out: true false
