// JLS 4.2.1: A char is an unsigned 16-bit number that prints as a character.
public class CharIsUnsigned {
  public static void main(String[] args) {
    char c = 'a', top = '\uffff';
    System.out.println(c + 1);
    System.out.println((char) (c + 1));
    System.out.println(+c);
    System.out.println(c++);
    System.out.println(++c);
    c += 1.9;
    System.out.println(c);
    System.out.println((int) top);
    top++;
    System.out.println((int) top);
    top--;
    System.out.println(top > 0);
    System.out.println((short) top);
    System.out.println(c + 'a' + "" + c + 'a');
    System.out.println('z' - c);
    System.out.println(c / 2.0);
    System.out.println(~c);
    long wide = top;
    System.out.println(wide);
  }
}

// out: 98
// out: b
// out: 97
// out: a
// out: c
// out: d
// out: 65535
// out: 0
// out: true
// out: -1
// out: 197da
// out: 22
// out: 50.0
// out: -101
// out: 65535
