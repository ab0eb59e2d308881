package legacy;

public class Counter {
    // Spar code cannot name `each`, which is reserved there.
    static int each(int type) { return type + 1; }

    public static int next(int n) { return each(n); }
}
