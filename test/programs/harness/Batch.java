import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import javax.tools.*;

/**
 * Compiles and runs many programs in one JVM. Each argument is a folder with the files `job` (the source file, its
 * source path, its class, and then its arguments, one to a line) and `stdin`. It gets `stdout`, and `thrown` or
 * `rejected` if that is how the program ended.
 */
public class Batch {
    public static void main(String[] folders) throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        for (String folder : folders) {
            List<String> job = Files.readAllLines(Path.of(folder, "job"));
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            String[] options = {"-encoding", "UTF-8", "-proc:none", "-d", folder, "-sourcepath", job.get(1), job.get(0)};
            if (compiler.run(null, messages, messages, options) == 0) run(folder, job);
            else Files.write(Path.of(folder, "rejected"), messages.toByteArray());
        }
    }

    private static void run(String folder, List<String> job) throws Exception {
        ClassLoader loader = new URLClassLoader(new URL[] {Path.of(folder).toUri().toURL()}, null);
        loader.setDefaultAssertionStatus(true);
        PrintStream errors = System.err;
        try (PrintStream out = new PrintStream(new FileOutputStream(new File(folder, "stdout")), true, "UTF-8")) {
            System.setIn(new FileInputStream(new File(folder, "stdin")));
            System.setOut(out);
            System.setErr(new PrintStream(OutputStream.nullOutputStream()));
            Method main = loader.loadClass(job.get(2)).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) job.subList(3, job.size()).toArray(new String[0]));
        } catch (InvocationTargetException | ExceptionInInitializerError wrapper) {
            Throwable thrown = wrapper instanceof Error ? wrapper : wrapper.getCause();
            Files.writeString(Path.of(folder, "thrown"), thrown.getClass().getName());
        } finally {
            System.setErr(errors);
        }
    }
}
