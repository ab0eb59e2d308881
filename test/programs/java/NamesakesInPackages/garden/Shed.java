package garden;

public class Shed {
  public static Tree plant() { return new Tree(); }
}
