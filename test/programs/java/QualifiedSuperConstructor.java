// JLS 8.8.5.1: A subclass of an inner class names the enclosing object of its superclass.
public class QualifiedSuperConstructor {
  static class House {
    String name;

    House(String name) { this.name = name; }

    class Room {
      String where() { return name; }
    }

    class Annex extends Room {
      Annex(House other) { other.super(); }

      String own() { return name; }
    }
  }

  static class Tent extends House.Room {
    Tent(House house) { house.super(); }

    Tent() { new House("field").super(); }
  }

  public static void main(String[] args) {
    House red = new House("red"), blue = new House("blue");
    System.out.println(new Tent(red).where() + " " + new Tent().where());
    House.Annex annex = red.new Annex(blue);
    System.out.println(annex.where() + " " + annex.own());
    try {
      new Tent(null);
    } catch (NullPointerException e) {
      System.out.println("no house");
    }
  }
}

// out: red field
// out: blue red
// out: no house
