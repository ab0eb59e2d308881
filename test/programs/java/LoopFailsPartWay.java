// JLS 10.4: A loop that runs off an array's end keeps the stores that it made before.
public class LoopFailsPartWay {
  public static void main(String[] args) {
    double[] source = {1, 2, 3, 4}, target = new double[6];
    int i = 0;
    try {
      for (i = 0; i < target.length; i++) {
        target[i] = -1;
        target[i] = source[i] * 2;
      }
    } catch (ArrayIndexOutOfBoundsException e) {
      System.out.println("stopped at " + i);
    }
    System.out.println(target[3] + " " + target[4] + " " + target[5]);
    int[] current = new int[5];
    int visits = 0;
    for (int k = 0; k < current.length; k++) {
      visits++;
      if (k == 1) current = new int[3];
    }
    System.out.println(visits);
  }
}

// out: stopped at 4
// out: 8.0 -1.0 0.0
// out: 3
