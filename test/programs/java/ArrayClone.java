// JLS 10.7: A clone is a shallow copy of the same class.
public class ArrayClone {
  public static void main(String[] args) {
    int[] numbers = {1, 2}, copy = (int[]) numbers.clone();
    copy[0] = 9;
    System.out.println(numbers[0] + " " + copy[0] + " " + copy[1] + " " + (numbers == copy));
    long[][] rows = {{1}, null}, rowsCopy = (long[][]) rows.clone();
    rowsCopy[0][0] = 5;
    rowsCopy[1] = new long[0];
    System.out.println(rows[0][0] + " " + (rows[1] == null));
    Object[] words = new String[] {"a"};
    System.out.println(words.clone() instanceof String[]);
    char[] letters = new char[] {'o', 'k'}.clone();
    System.out.println(letters);
    System.out.println(new boolean[0].clone().length);
  }
}

// out: 1 9 2 false
// out: 5 true
// out: true
// out: ok
// out: 0
