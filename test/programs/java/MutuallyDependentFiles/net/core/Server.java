package net.core;

public class Server {
  public interface Caller {
    String call(int n);
  }
  public static final int BASE = 8080, BACKUP = net.Client.PORT + 1;
  static { System.out.println("Server"); }

  public static String answer(Caller caller, int n) { return "pong" + Log.next() + caller.call(n - 1); }
}

class Log {
  static int count;

  static int next() { return ++count; }
}
