// JLS 7.5: Classes of one simple name are distinct, and an import by name wins over one on demand.
import garden.*;
import graph.Tree;
import java.util.*;

public class Main {
  static String of(Tree tree) { return "graph"; }

  static String of(garden.Tree tree) { return "garden"; }

  public static void main(String[] args) {
    Object first = new Tree(), second = new garden.Tree();
    new Tree();
    System.out.println(Tree.count + " " + garden.Tree.count);
    System.out.println((first instanceof Tree) + " " + (second instanceof Tree));
    System.out.println(of(new Tree()) + " " + of(Shed.plant()) + " " + second.getClass().getName());
    System.out.println(new Vector().origin);
  }
}

// out: 2 10
// out: true false
// out: graph garden garden.Tree
// out: the file beside Main
