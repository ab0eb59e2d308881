// JLS 7.5: Imports by name and on demand, repeated or needless; a declared class wins over one on demand.
import java.lang.*;
import java.util.*;
import java.util.Random;
import java.util.Random;
import java.io.*;

public class Imports {
  public static void main(String[] args) {
    System.out.println(new Random(7).nextInt(100));
    Hashtable table = new Hashtable();
    table.put("key", "value");
    System.out.println(table.get("key"));
    System.out.println(new Vector());
    System.out.println(new java.util.Vector());
    PrintStream out = System.out;
    out.println(table instanceof Serializable);
  }
}

class Vector {
  public String toString() { return "my own"; }
};

;

// out: 36
// out: value
// out: my own
// out: []
// out: true
