// JLS 9.5: Types declared in an interface are static, and its implementers inherit them.
public class InterfaceMemberTypes {
  interface Stack {
    Stack EMPTY = new Stack() {
      public int depth() {
        return 0;
      }
    };
    int depth();

    class Link implements Stack {
      final Stack below;

      Link(Stack below) { this.below = below; }

      public int depth() { return 1 + below.depth(); }
    }

    interface Listener {
      String heard(Stack stack);
    }
  }

  static class Two implements Stack, Stack.Listener {
    public int depth() { return new Link(new Link(EMPTY)).depth(); }

    public String heard(Stack stack) { return "depth " + stack.depth(); }
  }

  public static void main(String[] args) {
    Two.Listener listener = new Two();
    System.out.println(listener.heard(new Stack.Link(new Two())));
  }
}

// out: depth 3
