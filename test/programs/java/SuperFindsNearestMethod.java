// JLS 13.1: A super call reaches the nearest declaration above the class in which it is written.
public class SuperFindsNearestMethod {
  static class First {
    String path() { return "1"; }

    String other() { return "first"; }
  }

  static class Second extends First {
    String path() { return super.path() + "2"; }
  }

  static class Third extends Second {}

  static class Fourth extends Third {
    String path() { return super.path() + "4"; }

    String other() { return "fourth"; }

    String above() { return super.other(); }
  }

  static class Fifth extends Fourth {
    String other() { return "fifth"; }
  }

  public static void main(String[] args) {
    System.out.println(new Fifth().path() + " " + new Third().path() + " " + new Fifth().above());
  }
}

// out: 124 12 first
