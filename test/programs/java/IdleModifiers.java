// JLS 8.3.1: With one thread, synchronized, volatile, transient and strictfp change no result.
public class IdleModifiers {
  static volatile long ticks;
  transient int cache = 3;

  static strictfp class Exact {
    strictfp double half(double x) { return x / 2; }
  }

  synchronized static void tick() { ticks++; }

  final synchronized public int twice() {
    synchronized (this) {
      return 2 * cache;
    }
  }

  static public void main(final String args[]) {
    tick();
    tick();
    System.out.println(ticks + " " + new IdleModifiers().twice() + " " + new Exact().half(3));
  }
}

// out: 2 6 1.5
