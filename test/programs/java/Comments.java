// JLS 3.7: Comments do not nest, separate tokens, and mean nothing inside literals.
public class Comments {
  public static void main(String[] args) {
    int/**/a/***/=/* // */6;
    /* /* /** one comment */
    // /* opens nothing
    int b = a /* / */ / /*/ still inside */ 2;
    System.out.println(b);
    System.out.println("/* kept */ // kept");
    System.out.println('/' + "" + '*');
    System.out.println(a -/**/- b);
    System.out.println(a /** doc */ * b); //*/
  }
}

// out: 3
// out: /* kept */ // kept
// out: /*
// out: 9
// out: 18
