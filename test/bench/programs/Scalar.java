/** Arithmetic on int and double, calls, branches and arrays. */
public class Scalar {
    static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

    static int primesBelow(int n) {
        boolean[] composite = new boolean[n];
        int count = 0;
        for (int i = 2; i < n; i++) {
            if (composite[i]) continue;
            count++;
            for (int j = 2 * i; j < n; j += i) composite[j] = true;
        }
        return count;
    }

    static int mandelbrot(int size) {
        int steps = 0;
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                double re = 3.0 * column / size - 2, im = 2.0 * row / size - 1, x = 0, y = 0;
                for (int k = 0; k < 200 && x * x + y * y < 4; k++, steps++) {
                    double next = x * x - y * y + re;
                    y = 2 * x * y + im;
                    x = next;
                }
            }
        }
        return steps;
    }

    static int queens(int[] columns, int row) {
        if (row == columns.length) return 1;
        int count = 0;
        candidates:
        for (int column = 0; column < columns.length; column++) {
            for (int above = 0; above < row; above++) {
                int distance = Math.abs(columns[above] - column);
                if (distance == 0 || distance == row - above) continue candidates;
            }
            columns[row] = column;
            count += queens(columns, row + 1);
        }
        return count;
    }

    static int sumOfDivisors(int n) {
        int sum = 0;
        for (int i = 1; i < n; i++) {
            for (int j = 1; j < n; j++) {
                int a = i, b = j;
                while (b != 0) {
                    int rest = a % b;
                    a = b;
                    b = rest;
                }
                sum += a;
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        int primes = 0;
        for (int round = 0; round < 20; round++) primes += primesBelow(2000000 + round);
        System.out.println(primes);
        System.out.println(fibonacci(38));
        System.out.println(mandelbrot(1200));
        System.out.println(queens(new int[12], 0));
        System.out.println(sumOfDivisors(2500));
    }
}
