/** Allocation, fields, virtual calls, casts, and a hash table of objects. */
public class Objects {
    static class Tree {
        final Tree left, right;

        Tree(int depth) {
            left = depth == 0 ? null : new Tree(depth - 1);
            right = depth == 0 ? null : new Tree(depth - 1);
        }

        int size() { return left == null ? 1 : 1 + left.size() + right.size(); }
    }

    interface Term { double at(double x); }

    static class Variable implements Term {
        public double at(double x) { return x; }
    }

    static class Constant implements Term {
        final double value;
        Constant(double value) { this.value = value; }
        public double at(double x) { return value; }
    }

    abstract static class Binary implements Term {
        final Term left, right;
        Binary(Term left, Term right) { this.left = left; this.right = right; }
    }

    static class Sum extends Binary {
        Sum(Term left, Term right) { super(left, right); }
        public double at(double x) { return left.at(x) + right.at(x); }
    }

    static class Product extends Binary {
        Product(Term left, Term right) { super(left, right); }
        public double at(double x) { return left.at(x) * right.at(x); }
    }

    static Term term(int depth, int seed) {
        if (depth == 0) return seed % 3 == 0 ? new Variable() : new Constant(0.2 + seed % 7 * 0.1);
        Term left = term(depth - 1, seed * 2), right = term(depth - 1, seed * 2 + 1);
        return seed % 2 == 0 ? new Sum(left, right) : new Product(left, right);
    }

    static class Point {
        final int x, y;
        Point(int x, int y) { this.x = x; this.y = y; }
        Point plus(Point other) { return new Point(x + other.x, y + other.y); }
        public int hashCode() { return x * 1021 + y; }

        public boolean equals(Object other) {
            return other instanceof Point && ((Point) other).x == x && ((Point) other).y == y;
        }
    }

    static class Counts {
        static class Entry {
            Object key;
            int count;
            Entry next;
        }

        final Entry[] buckets = new Entry[1 << 16];

        int add(Object key) {
            int bucket = key.hashCode() & (buckets.length - 1);
            for (Entry entry = buckets[bucket]; entry != null; entry = entry.next) {
                if (entry.key.equals(key)) return ++entry.count;
            }
            Entry entry = new Entry();
            entry.key = key;
            entry.next = buckets[bucket];
            buckets[bucket] = entry;
            return 0;
        }
    }

    static int trees() {
        Tree kept = new Tree(17);
        int nodes = 0;
        for (int round = 0; round < 2000; round++) nodes += new Tree(8 + round % 7).size();
        return nodes + kept.size();
    }

    static double integral() {
        Term term = term(8, 1);
        double sum = 0;
        for (int k = 0; k < 150000; k++) sum += term.at(k / 150000.0);
        return sum;
    }

    static int walk() {
        Point[] steps = {new Point(1, 0), new Point(0, 1), new Point(-1, 0), new Point(0, -1)};
        Counts visits = new Counts();
        Point here = new Point(0, 0);
        int state = 1, sum = 0;
        for (int k = 0; k < 20000000; k++) {
            state = state * 1664525 + 1013904223;
            here = k % 20000 == 0 ? new Point(0, 0) : here.plus(steps[state >>> 30]);
            sum += visits.add(here);
        }
        return sum;
    }

    public static void main(String[] args) {
        System.out.println(trees());
        System.out.println(Double.doubleToLongBits(integral()));
        System.out.println(walk());
    }
}
