// JLS 14.8: A statement may discard a value, but not the effects of computing it.
public class ExpressionStatements {
  static int count;
  int field;

  ExpressionStatements() { count++; }

  static long next() { return ++count; }

  static ExpressionStatements make() { return new ExpressionStatements(); }

  public static void main(String[] args) {
    next();
    new ExpressionStatements();
    new ExpressionStatements().field++;
    make().field = 3;
    (make()).field += 2;
    (count)++;
    --(count);
    ((count)) = count + 10;
    new int[] {1}[0]++;
    "text".length();
    new Object() {
      { count += 100; }
    };
    System.out.println(count);
  }
}

// out: 115
