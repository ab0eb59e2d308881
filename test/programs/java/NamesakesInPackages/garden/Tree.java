package garden;

public class Tree {
  public static int count;
  { count += 10; }
}
