/** The order of evaluation, where an operand assigns what another reads, and when each failure is noticed. */
public class Order {
    static int[] shared = {10, 20, 30};
    static int counter;
    static long wide = 1;
    int field;

    static int note(String text, int value) {
        System.out.print(text + " ");
        return value;
    }

    static int replaceShared() {
        shared = new int[] {-1, -2, -3};
        return 1;
    }

    static long bump() { return wide <<= 32; }
    static int sum(int a, int b, int c) { return a * 100 + b * 10 + c; }
    final int direct(int x) { return x; }
    int virtual(int x) { return x; }

    static void attempt(int which) {
        int[] none = null, some = new int[1];
        Object[] texts = new String[1];
        Order nobody = null;
        switch (which) {
            case 0: none[note("index", 0)] = note("value", 1); break;
            case 1: none[note("index", 0)] += note("value", 1); break;
            case 2: some[note("index", 5)] = note("value", 1); break;
            case 3: some[note("index", 5)] += note("value", 1); break;
            case 4: nobody.field = note("value", 1); break;
            case 5: nobody.field += note("value", 1); break;
            case 6: nobody.direct(note("argument", 1)); break;
            case 7: nobody.virtual(note("argument", 1)); break;
            case 8: texts[1] = new Object(); break;
            case 9: texts[0] = new Object(); break;
            case 10: texts = new int[note("outer", 0)][note("inner", -1)]; break;
            case 11: some[5] = 1 / note("divisor", 0); break;
            default: throw null;
        }
    }

    public static void main(String[] args) {
        int i = 1;
        System.out.println(sum(i, i++, i) + " " + sum(i = 5, i += 2, i--) + " " + i);
        int[] old = shared;
        shared[0] += replaceShared();
        shared[replaceShared()] = 7;
        System.out.println(old[0] + " " + shared[0] + " " + shared[1]);
        i = 0;
        old[i++] = old[i++] + old[i] * i--;
        old[i] += i = 2;
        System.out.println(old[0] + " " + old[1] + " " + i);
        System.out.println(wide + bump() + wide);
        System.out.println(counter + (counter = 4) * counter++ + counter);
        int self = (self = 3) + self;
        System.out.println(self);
        for (int which = 0; which <= 12; which++) {
            try {
                attempt(which);
            } catch (RuntimeException e) {
                System.out.println(e.getClass().getName());
            }
        }
    }
}
