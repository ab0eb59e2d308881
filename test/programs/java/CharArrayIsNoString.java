// JLS 10.9: A string copies the characters that it is made from, and those that it hands out.
public class CharArrayIsNoString {
  public static void main(String[] args) {
    char[] letters = {'c', 'a', 't'};
    String word = new String(letters);
    letters[0] = 'b';
    System.out.println(word);
    System.out.println(letters);
    char[] taken = word.toCharArray();
    taken[2] = 'r';
    System.out.println(word + " " + String.valueOf(taken) + " " + taken.length);
    System.out.println(word.equals(letters));
    System.out.println(new String(new char[2]).length());
  }
}

// out: cat
// out: bat
// out: cat car 3
// out: false
// out: 2
