/** When classes are initialised, and what a failure or a full stack leaves behind. */
public class Initialization {
    static int note(String text) {
        System.out.println(text);
        return 1;
    }

    interface Named { int TAG = note("Named"); }
    static class Base { static int inherited = note("Base"); int hidden = 1; }
    static class Derived extends Base implements Named { static { note("Derived"); } long hidden = 2; Derived(int x) {} }
    static class Assigned { static int value = note("Assigned"); }
    static class Called { static { note("Called"); } static void with(int x) {} }
    static class Constants { static final int SEVEN = 7; static { note("Constants"); } }
    static class Ping { static int value = Pong.value + 1; }
    static class Pong { static int value = Ping.value + 10; }
    static class Failing { static int value = 1 / (note("Failing") - 1); }
    static class Late { static String text = "late " + note("Late"); }

    static int depth(int n) {
        try {
            return depth(n + 1);
        } catch (StackOverflowError e) {
            return n;
        }
    }

    public static void main(String[] args) {
        System.out.println(Derived.inherited + Constants.SEVEN + new Derived[1].length);
        Derived derived = new Derived(note("argument of new"));
        System.out.println(derived.hidden + " " + ((Base) derived).hidden + " " + Derived.TAG);
        Assigned.value = note("assigned value");
        Called.with(note("argument of call"));
        System.out.println(Ping.value + " " + Pong.value);
        for (int attempt = 0; attempt < 2; attempt++) {
            try {
                System.out.println(Failing.value);
            } catch (LinkageError e) {
                System.out.println(e.getClass().getName());
            }
        }
        System.out.println(depth(0) > 1000);
        System.out.println(Late.text);
    }
}
