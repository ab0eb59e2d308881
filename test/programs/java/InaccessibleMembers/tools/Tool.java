package tools;

public class Tool extends Hidden {
  String name = "package field";

  String label() { return "package method"; }

  String use(int n) { return "int"; }

  public String use(long n) { return "long"; }

  protected String use(String s) { return "String"; }

  public String use(Object o) { return "Object"; }

  public String useInside() { return use(1) + use("s"); }

  public static Object make() { return new Hidden(); }
}

class Hidden {
  public int size = 2;

  public String inherited() { return "inherited"; }

  public String toString() { return "hidden"; }
}
