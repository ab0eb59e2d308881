// JLS 7.3: Files may depend on each other in a cycle, constants included, and each class is still initialised
// on first use.
import net.Client;
import net.core.Server;

public class Main {
  public static void main(String[] args) {
    System.out.println(Client.PORT + " " + Server.BACKUP);
    switch (8082) {
      case Server.BACKUP: System.out.println("a constant");
    }
    System.out.println(new Client().call(3));
  }
}

// out: 8081 8082
// out: a constant
// out: Client
// out: Server
// out: ping pong1ping pong2ping pong3
