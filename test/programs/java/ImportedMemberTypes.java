// JLS 7.5: Member types can be imported, by name or on demand.
package atlas;

import atlas.World.*;
import atlas.World.Sea.Bay;

public class ImportedMemberTypes {
  public static void main(String[] args) {
    Land land = new Land();
    System.out.println(land.name + " " + new Bay().name + " " + Sea.DEPTH);
  }
}

class World {
  static class Land {
    String name = "land";
  }

  interface Sea {
    int DEPTH = 11;

    class Bay {
      String name = "bay";
    }
  }
}

// out: land bay 11
