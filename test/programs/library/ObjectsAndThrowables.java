// Object, Class and Throwable.
import java.io.*;

public class ObjectsAndThrowables {
    static class Plain {
        Object copy() throws CloneNotSupportedException { return clone(); }
    }

    static class Sheep extends Plain implements Cloneable, Serializable {
        long tag = 1L << 40;
        int[] wool = {1};
    }

    public static void main(String[] args) throws Exception {
        Object o = new Object();
        System.out.println(o.toString().equals("java.lang.Object@" + Integer.toHexString(o.hashCode())));
        System.out.println(o.equals(new Object()) + " " + (o.hashCode() == System.identityHashCode(o)) + " " + System.identityHashCode(null));
        Sheep sheep = new Sheep(), twin = (Sheep) sheep.copy();
        System.out.println((twin != sheep) + " " + twin.tag + " " + (twin.wool == sheep.wool));
        try {
            new Plain().copy();
        } catch (CloneNotSupportedException e) {
            System.out.println(e);
        }
        class Local {}
        Runnable anonymous = new Runnable() {
            public void run() {}
        };
        for (Object each : new Object[] {"", sheep, new Local(), anonymous, new int[0], new Sheep[0][]}) {
            Class c = each.getClass();
            System.out.println(c + " " + c.getName() + " <" + c.getSimpleName() + "> " + c.isArray());
        }
        System.out.println(Runnable.class + " " + int.class + " " + ("".getClass() == String.class));

        Throwable root = new IOException("disk"), wrapped = new RuntimeException(root);
        System.out.println(wrapped + " | " + wrapped.getCause().getMessage() + " | " + new Error() + " | " + new Error().getMessage());
        System.out.println(new ArithmeticException("x").initCause(root).getCause() == root);
        try {
            wrapped.initCause(null);
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
        }
        System.out.println(new AssertionError(7) + " " + new AssertionError(root).getCause() + " " + new ArrayIndexOutOfBoundsException(3));
        StringWriter trace = new StringWriter();
        wrapped.printStackTrace(new PrintWriter(trace, true));
        String[] lines = trace.toString().split("\n");
        System.out.println(lines[0] + " | " + lines[1].startsWith("\tat ObjectsAndThrowables.main("));
        for (String line : lines) if (line.startsWith("Caused")) System.out.println(line);
        long start = System.nanoTime();
        System.out.println((System.nanoTime() >= start) + " " + (System.currentTimeMillis() > 1600000000000L));
    }
}
