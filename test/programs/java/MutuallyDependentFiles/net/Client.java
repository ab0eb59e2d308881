package net;

import net.core.Server;

public class Client implements Server.Caller {
  public static final int PORT = Server.BASE + 1;
  static { System.out.println("Client"); }

  public String call(int n) { return n == 0 ? "" : "ping " + Server.answer(this, n); }
}
