// JLS 3.8: Names that mean something in JavaScript or C mean nothing special here.
public class HostWordsAsNames {
  static class Array {
    int length = 3;
    int prototype = 4;
    int __proto__ = 5;
    int constructor = 6;
    static int name = 7;

    static int call() { return 8; }

    int valueOf() { return 9; }

    int then() { return 10; }

    boolean hasOwnProperty(String key) { return false; }
  }

  static class Symbol {
    static String prototype = "p";

    static String length() { return "l"; }
  }

  static int function(int arguments, int eval) { return arguments - eval; }

  static int undefined = 11, NaN = 12, Infinity = 13, globalThis = 14;

  public static void main(String[] args) {
    Array let = new Array();
    int typeof = 1, delete = 2, in = 3, with = 4, await = 5, export = 6, debugger = 7, unsigned = 8,
        struct = 9;
    System.out.println(let.length + let.prototype + let.__proto__ + let.constructor);
    System.out.println(Array.name + Array.call() + let.valueOf() + let.then());
    System.out.println(let.hasOwnProperty("length"));
    System.out.println(Symbol.prototype + Symbol.length());
    System.out.println(function(typeof + delete + in + with, await + export + debugger + unsigned + struct));
    System.out.println(undefined + NaN + Infinity + globalThis);
    System.out.println(("" + let).startsWith("HostWordsAsNames$Array@"));
  }
}

// out: 18
// out: 34
// out: false
// out: pl
// out: -25
// out: 50
// out: true
