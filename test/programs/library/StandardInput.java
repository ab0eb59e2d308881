// Reading System.in by bytes, by lines and by tokens.
// in: ab
// in: café €
// in: 3 4
// in: 5
import java.io.*;
import java.util.Scanner;

public class StandardInput {
    public static void main(String[] args) throws IOException {
        byte[] two = new byte[2];
        System.out.println(System.in.read() + " " + System.in.read(two) + " " + two[0] + " " + two[1]);
        BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
        System.out.println(reader.readLine());
        Scanner numbers = new Scanner(reader);
        int sum = 0;
        while (numbers.hasNextInt()) sum += numbers.nextInt();
        System.out.println(sum + " " + System.in.read());
    }
}
