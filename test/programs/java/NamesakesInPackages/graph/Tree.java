package graph;

public class Tree {
  public static int count;
  { count++; }
}
