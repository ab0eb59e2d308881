// JLS 14.18: The lock expression is evaluated once and must not be null; the block completes as any other.
public class SynchronizedStatement {
  static Object lock(Object lock) {
    System.out.println("locking");
    return lock;
  }

  static int inside() {
    synchronized (lock("a")) {
      synchronized (lock("a")) {
        return 1;
      }
    }
  }

  public static void main(String[] args) {
    System.out.println(inside());
    for (int i = 0; i < 3; i++) synchronized (args) {
        if (i == 0) continue;
        System.out.println(i);
        break;
      }
    try {
      synchronized (lock(null)) {
        System.out.println("entered");
      }
    } catch (NullPointerException e) {
      System.out.println("no lock");
    }
  }
}

// out: locking
// out: locking
// out: 1
// out: 1
// out: locking
// out: no lock
