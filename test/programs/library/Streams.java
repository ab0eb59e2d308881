// Streams, readers and writers in memory.
import java.io.*;
import java.util.*;

public class Streams {
    public static void main(String[] args) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(bytes, 4));
        out.writeBoolean(true);
        out.writeShort(-2);
        out.writeChar('c');
        out.writeInt(-3);
        out.writeLong(0x180000001L);
        out.writeFloat(0.1f);
        out.writeDouble(-0.1);
        String text = "a\0\u00e9\u20ac\ud83d\ude00";
        out.writeUTF(text);
        out.close();
        System.out.println(out.size() + " " + Arrays.toString(bytes.toByteArray()));
        DataInputStream in = new DataInputStream(new BufferedInputStream(new ByteArrayInputStream(bytes.toByteArray())));
        System.out.println(in.readBoolean() + " " + in.readShort() + " " + in.readChar() + " " + in.readInt() + " " + in.readLong());
        System.out.println(in.readFloat() + " " + in.readDouble() + " " + in.readUTF().equals(text) + " " + in.read());
        try {
            in.readInt();
        } catch (EOFException e) {
            System.out.println(e);
        }

        bytes.reset();
        PrintStream print = new PrintStream(bytes);
        print.print(text);
        print.println(new char[] {'x'});
        print.print("b\r\nc\rd");
        print.write(0xe2);
        print.printf("%d", 5).flush();
        BufferedReader lines = new BufferedReader(new InputStreamReader(new ByteArrayInputStream(bytes.toByteArray()), "UTF-8"));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) System.out.println(line.length() + " " + line.hashCode());

        StringWriter gathered = new StringWriter();
        PrintWriter writer = new PrintWriter(new BufferedWriter(gathered));
        writer.print(1);
        writer.print('c');
        writer.print(0.1f);
        writer.printf(" %s", true).println();
        System.out.print("[" + gathered + "]");
        writer.close();
        System.out.print(gathered);

        Scanner scanner = new Scanner("12 x\n\n 3000000000 -1.5e1 TRUE rest of line\nlast");
        System.out.println(scanner.nextInt() + " " + scanner.hasNextInt() + " " + scanner.next() + " " + scanner.hasNextInt());
        System.out.println("[" + scanner.nextLine() + "] " + scanner.nextLong() + " " + scanner.nextDouble() + " " + scanner.nextBoolean());
        try {
            scanner.nextInt();
        } catch (InputMismatchException e) {
            System.out.println("[" + scanner.nextLine().trim() + "] " + scanner.nextLine() + " " + scanner.hasNext() + " " + scanner.hasNextLine());
        }
        System.out.write('o');
        System.out.write("ok\n".getBytes(), 1, 2);
        System.out.flush();
    }
}
