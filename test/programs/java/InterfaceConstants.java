// JLS 9.3: An interface's fields are static and final, and one that is inherited twice is still one.
public class InterfaceConstants {
  interface Units {
    int KILO = 1000, MEGA = KILO * KILO;
    long[] USES = {0};
  }
  interface Metric extends Units {
    int GIGA = MEGA * KILO;
  }
  interface Binary extends Units {
    int KILO = 1024;
  }

  static class Scale implements Metric, Units {
    int big() {
      USES[0]++;
      return GIGA / MEGA;
    }
  }

  public static void main(String[] args) {
    Scale scale = new Scale();
    System.out.println(scale.big() + " " + Scale.KILO + " " + scale.MEGA + " " + Metric.USES[0]);
    System.out.println(Binary.KILO + " " + Binary.MEGA);
  }
}

// out: 1000 1000 1000000 1
// out: 1024 1000000
