// JLS 14.4: Each execution of a declaration makes a new variable for inner classes to capture.
public class CapturePerIteration {
  interface Getter {
    int get();
  }

  public static void main(String[] args) {
    Getter[] getters = new Getter[6];
    int count = 0;
    for (int i = 0; i < 3; i++) {
      final int square = i * i;
      getters[count++] = new Getter() {
        public int get() {
          return square;
        }
      };
    }
    while (count < 6) {
      final int late;
      late = count * 10;

      class Late implements Getter {
        int calls;

        public int get() { return late + calls++; }
      }

      getters[count++] = new Late();
    }
    for (int i = 0; i < 6; i++) System.out.println(getters[i].get() + " " + getters[i].get());
  }
}

// out: 0 0
// out: 1 1
// out: 4 4
// out: 30 31
// out: 40 41
// out: 50 51
