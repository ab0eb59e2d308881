// Files and folders, in the working folder.
import java.io.*;
import java.util.*;

public class Files {
    public static void main(String[] args) throws IOException {
        File folder = new File("library-files//inner/"), file = new File(folder, "data.txt");
        System.out.println(folder.mkdirs() + " " + folder.mkdirs() + " " + folder.isDirectory() + " " + file.exists());
        System.out.println(file + " " + file.getName() + " " + file.getParent() + " " + new File("x").getParent() + " " + new File("/x").getParent());

        PrintWriter out = new PrintWriter(new BufferedWriter(new FileWriter(file)));
        for (int k = 0; k < 20000; k++) out.println(k + " \u00e9");
        out.close();
        Writer more = new FileWriter(file.getPath(), true);
        more.append("last").close();
        System.out.println(file.length() + " " + file.isFile() + " " + Arrays.toString(folder.list()) + " " + file.list());

        Scanner in = new Scanner(file);
        long sum = 0;
        for (; in.hasNextInt(); in.nextLine()) sum += in.nextInt();
        System.out.println(sum + " " + in.next());
        in.close();

        PrintStream print = new PrintStream(file);
        print.print("abc");
        print.close();
        print.print("too late");
        InputStream bytes = new FileInputStream(file);
        System.out.println(print.checkError() + " " + bytes.available() + " " + bytes.read() + " " + bytes.available() + " " + new String(bytes.readAllBytes()));
        bytes.close();

        for (int k = 0; k < 4; k++) {
            try {
                if (k == 0) bytes.read();
                if (k == 1) new FileReader("library-files/none");
                if (k == 2) new FileInputStream(folder);
                if (k == 3) new FileOutputStream("library-files/none/x");
            } catch (IOException e) {
                System.out.println(e);
            }
        }
        File moved = new File(folder.getParentFile(), "moved");
        System.out.println(folder.delete() + " " + file.renameTo(moved) + " " + moved.createNewFile() + " " + moved.delete() + " " + folder.delete());
    }
}
