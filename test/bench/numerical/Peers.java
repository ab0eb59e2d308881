import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The peers in Java, with parallel streams. The arguments are a name, the size, and the most rounds and seconds. */
public class Peers {
    interface Program {
        void setUp();
        void solve();
        double[] answer();
    }

    static final int CHUNKS = 64;

    static void parallel(int low, int high, IntConsumer body) { IntStream.range(low, high).parallel().forEach(body); }

    static int chunkStart(int chunk, int n) { return (int) ((long) n * chunk / CHUNKS); }

    record Jacobi2(int n, double[][] u, double[][] v) implements Program {
        public void setUp() {
            for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) u[i][j] = v[i][j] = (i * i + 13 * j) % 100;
        }

        void sweep(double[][] from, double[][] to) {
            parallel(1, n - 1, i -> {
                double[] up = from[i - 1], row = from[i], down = from[i + 1], result = to[i];
                for (int j = 1; j < n - 1; j++) result[j] = 0.25 * (up[j] + down[j] + row[j - 1] + row[j + 1]);
            });
        }

        public void solve() {
            for (int pair = 0; pair < 50; pair++) { sweep(u, v); sweep(v, u); }
        }

        public double[] answer() { return new double[] {u[n / 2][n / 2], u[1][n - 2]}; }
    }

    record Jacobi3(int n, double[][][] u, double[][][] v) implements Program {
        public void setUp() {
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    for (int k = 0; k < n; k++) u[i][j][k] = v[i][j][k] = (i * i + 13 * j + 29 * k) % 100;
        }

        void sweep(double[][][] from, double[][][] to) {
            parallel(1, n - 1, i -> {
                for (int j = 1; j < n - 1; j++) {
                    double[] up = from[i - 1][j], down = from[i + 1][j], left = from[i][j - 1], right = from[i][j + 1];
                    double[] row = from[i][j], result = to[i][j];
                    for (int k = 1; k < n - 1; k++)
                        result[k] = (up[k] + down[k] + left[k] + right[k] + row[k - 1] + row[k + 1]) * (1.0 / 6);
                }
            });
        }

        public void solve() {
            for (int pair = 0; pair < 20; pair++) { sweep(u, v); sweep(v, u); }
        }

        public double[] answer() { return new double[] {u[n / 2][n / 2][n / 2], u[1][n - 2][1]}; }
    }

    record Triad(int n, double[] a, double[] b, double[] c) implements Program {
        public void setUp() {
            for (int i = 0; i < n; i++) { a[i] = 0; b[i] = i % 7; c[i] = 1 + i % 11; }
        }

        void pass(double[] to, double[] from) {
            parallel(0, CHUNKS, chunk -> {
                for (int i = chunkStart(chunk, n), end = chunkStart(chunk + 1, n); i < end; i++) to[i] = from[i] + 0.3 * c[i];
            });
        }

        public void solve() {
            for (int pair = 0; pair < 20; pair++) { pass(a, b); pass(b, a); }
        }

        public double[] answer() { return new double[] {b[n / 2], b[n - 1]}; }
    }

    record Dot(int n, double[] x, double[] y, double[] answer) implements Program {
        public void setUp() {
            for (int i = 0; i < n; i++) { x[i] = 0.1 * (i % 7); y[i] = 1 + i % 11; }
            answer[0] = 0;
        }

        double part(int chunk) {
            double sum = 0;
            for (int i = chunkStart(chunk, n), end = chunkStart(chunk + 1, n); i < end; i++) sum += x[i] * y[i];
            return sum;
        }

        public void solve() {
            for (int pass = 0; pass < 40; pass++) answer[0] += IntStream.range(0, CHUNKS).parallel().mapToDouble(this::part).sum();
        }
    }

    record Product(int n, double[][] a, double[][] b, double[][] c) implements Program {
        public void setUp() {
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++) { a[i][j] = 0.1 * ((i + 3 * j) % 17); b[i][j] = (5 * i + j) % 13; c[i][j] = 0; }
        }

        public void solve() {
            parallel(0, n, i -> {
                for (int k = 0; k < n; k++) {
                    double[] to = c[i], from = b[k];
                    double factor = a[i][k];
                    for (int j = 0; j < n; j++) to[j] += factor * from[j];
                }
            });
        }

        public double[] answer() {
            double sum = 0;
            for (double[] row : c) for (double element : row) sum += element;
            return new double[] {c[1][n - 2], sum};
        }
    }

    public static void main(String[] arguments) {
        int n = Integer.parseInt(arguments[1]), mostRounds = Integer.parseInt(arguments[2]);
        Program program = switch (arguments[0]) {
            case "jacobi2" -> new Jacobi2(n, new double[n][n], new double[n][n]);
            case "jacobi3" -> new Jacobi3(n, new double[n][n][n], new double[n][n][n]);
            case "triad" -> new Triad(n, new double[n], new double[n], new double[n]);
            case "dot" -> new Dot(n, new double[n], new double[n], new double[1]);
            case "product" -> new Product(n, new double[n][n], new double[n][n], new double[n][n]);
            default -> throw new IllegalArgumentException(arguments[0]);
        };
        long end = System.nanoTime() + (long) (1e9 * Double.parseDouble(arguments[3]));
        for (int round = 0; round < mostRounds && System.nanoTime() < end; round++) {
            program.setUp();
            long start = System.nanoTime();
            program.solve();
            System.out.print((System.nanoTime() - start) / 1e6 + " ");
        }
        System.out.println();
        for (double value : program.answer()) System.out.print(value + " ");
        System.out.println();
    }
}
