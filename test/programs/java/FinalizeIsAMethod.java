// JLS 12.6: A finalizer can be overridden and called like any other method.
public class FinalizeIsAMethod {
  static class Resource {
    protected void finalize() throws Throwable {
      System.out.println("resource");
      super.finalize();
    }
  }

  static class Handle extends Resource {
    protected void finalize() throws Throwable {
      try {
        System.out.println("handle");
      } finally {
        super.finalize();
      }
    }
  }

  static Resource kept = new Handle();

  public static void main(String[] args) throws Throwable { kept.finalize(); }
}

// out: handle
// out: resource
