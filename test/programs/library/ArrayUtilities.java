// Arrays and System.arraycopy.
import java.util.*;

public class ArrayUtilities {
    static void copy(Object source, int from, Object target, int to, int count) {
        try {
            System.arraycopy(source, from, target, to, count);
        } catch (ArrayIndexOutOfBoundsException e) {
            System.out.println(e.getMessage());
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName());
        }
    }

    public static void main(String[] args) {
        Random random = new Random(4);
        int[] ints = new int[1000];
        long[] longs = new long[100];
        for (int k = 0; k < ints.length; k++) ints[k] = random.nextInt(500) - 250;
        for (int k = 0; k < longs.length; k++) longs[k] = random.nextLong();
        Arrays.sort(ints);
        Arrays.sort(longs, 10, 90);
        System.out.println(Arrays.hashCode(ints) + " " + Arrays.hashCode(longs));
        System.out.println(Arrays.binarySearch(ints, ints[500]) + " " + Arrays.binarySearch(ints, 999) + " " + Arrays.binarySearch(new int[0], 1));

        double[] doubles = {Double.NaN, 0.0, 1, -0.0, -1 / 0.0};
        float[] floats = {2.5f, Float.NaN, -1};
        char[] chars = "spar".toCharArray();
        byte[] bytes = {3, -3, 0};
        short[] shorts = {300, -300};
        boolean[] flags = new boolean[3];
        Arrays.sort(doubles);
        Arrays.sort(floats);
        Arrays.sort(chars);
        Arrays.sort(bytes);
        Arrays.sort(shorts);
        Arrays.fill(flags, 1, 3, true);
        System.out.println(Arrays.toString(doubles) + Arrays.toString(floats) + Arrays.toString(chars));
        System.out.println(Arrays.toString(bytes) + Arrays.toString(shorts) + Arrays.toString(flags) + Arrays.toString((int[]) null));
        System.out.println(Arrays.hashCode(doubles) + " " + Arrays.hashCode(floats) + " " + Arrays.hashCode(chars) + " " + Arrays.hashCode(flags));
        System.out.println(Arrays.equals(doubles, doubles.clone()) + " " + Arrays.equals(new double[] {0.0}, new double[] {-0.0}));
        System.out.println(Arrays.toString(Arrays.copyOf(bytes, 5)) + Arrays.toString(Arrays.copyOfRange(chars, 1, 3)));

        String[] words = "the quick brown fox jumps over a lazy dog and then it runs far away from here".split(" ");
        Arrays.sort(words, new Comparator() {
            public int compare(Object x, Object y) { return ((String) x).length() - ((String) y).length(); }
        });
        System.out.println(Arrays.toString(words));
        Arrays.sort(words);
        String[] few = Arrays.copyOfRange(words, 15, 19);
        System.out.println(Arrays.toString(few) + " " + Arrays.binarySearch(words, "fox") + " " + Arrays.copyOf((Object[]) few, 1).getClass().getName());
        Object[] nested = {new int[][] {{1}, {2, 3}}, "x", null, null};
        nested[3] = nested;
        System.out.println(Arrays.deepToString(nested) + " " + Arrays.deepEquals(new int[][] {{1}}, new int[][] {{1}}));

        for (int length : new int[] {6, 100}) {
            int[] line = new int[length];
            for (int k = 0; k < length; k++) line[k] = k;
            copy(line, 0, line, 2, length - 2);
            copy(line, 3, line, 0, length - 3);
            System.out.println(Arrays.hashCode(line));
        }
        copy(bytes, 2, bytes, 0, 2);
        copy(bytes, 0, bytes, -1, 1);
        copy(bytes, 0, bytes, 0, -1);
        copy(bytes, 0, shorts, 0, 1);
        copy("text", 0, chars, 0, 1);
        copy(null, 0, chars, 0, 0);
        copy(new Object[] {"fits", 1}, 0, few, 0, 2);
        System.out.println(few[0]);
        try {
            Arrays.fill(ints, 5, 2, 0);
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }
}
