// program: assignment does not narrow
class A {
    void f(long l, double d, float f, int i, short s, char c, byte b) {
        f = l;
        i = l; // error: expected int, but this is long
        f = d; // error: expected float, but this is double
        l = f; // error: expected long, but this is float
        s = i; // error: expected short, but this is int
        s = c; // error: expected short, but this is char
        c = s; // error: expected char, but this is short
        c = b; // error: expected char, but this is byte
    }
}

// program: a constant narrows only if it fits
class A {
    byte most = 127, letter = 'a';
    byte b = 128; // error: expected byte, but this is int
    char c = -1; // error: expected char, but this is int
    short s = 32768; // error: expected short, but this is int
    short t = '\uffff'; // error: expected short, but this is char
}

// program: a long constant does not narrow
class A { int x = 1L; } // error: expected int, but this is long

// program: a double constant does not narrow
class A { float x = 1.0; } // error: expected float, but this is double

// program: a variable that is not final is no constant
class A {
    void f() {
        final int fixed = 1;
        int loose = 1;
        byte a = fixed;
        byte b = loose; // error: expected byte, but this is int
    }
}

// program: an argument does not narrow even if constant
class A {
    void take(byte b) {}
    void f() { take(1); } // error: take(byte) expects byte here
}

// program: arithmetic promotes to int
class A {
    void f(byte a, short s, char c) {
        a += a;
        a = a + a; // error: expected byte, but this is int
        s = -s; // error: expected short, but this is int
        c = c + 1; // error: expected char, but this is int
    }
}

// program: boolean and numbers do not convert
class A {
    boolean a = 0; // error: expected boolean, but this is int
    int b = true; // error: expected int, but this is boolean
    int c = (int) true; // error: cannot cast boolean to int
    boolean d = (boolean) 1; // error: cannot cast int to boolean
}

// program: null is no primitive value
class A {
    int a = null; // error: expected int, but this is null
    int b = (int) null; // error: cannot cast null to int
}

// program: a reference does not narrow without a cast
class A {
    Object o = "x";
    String s = o; // error: expected String, but this is Object
}

// program: a character is no string
class A {
    String s = 'c'; // error: expected String, but this is char
    char c = "c"; // error: expected char, but this is String
}

// program: unrelated classes cannot be cast
class A {}
class B { A a = (A) new B(); } // error: cannot cast B to A

// program: a final class cannot be cast to an interface that it lacks
final class A {}
class B {
    Runnable open = (Runnable) new B();
    Runnable r = (Runnable) new A(); // error: cannot cast A to Runnable
}

// program: an interface cannot be cast to a final class that lacks it
class A { String s(Runnable r) { return (String) r; } } // error: cannot cast Runnable to String

// program: primitive arrays do not convert
class A {
    long[] a = new int[1]; // error: expected long[], but this is int[]
    long[] b = (long[]) new int[1]; // error: cannot cast int[] to long[]
    Object[] c = new int[1]; // error: expected Object[], but this is int[]
    Object[] d = new int[1][1];
}

// program: an array casts only to its own interfaces
class A {
    Cloneable c = new int[1];
    Runnable r = (Runnable) new int[1]; // error: cannot cast int[] to Runnable
    int[] a = (int[]) r; // error: cannot cast Runnable to int[]
}

// program: boxing does not widen
class A {
    Byte fits = 1;
    Long a = 1; // error: expected Long, but this is int
    Double b = 1f; // error: expected Double, but this is float
    Integer c = 'c'; // error: expected Integer, but this is char
    Long d = (Long) 1; // error: cannot cast int to Long
}

// program: unboxing does not narrow
class A {
    long wide = Integer.valueOf(1);
    int a = Long.valueOf(1); // error: expected int, but this is Long
    int b = (int) Long.valueOf(1); // error: cannot cast Long to int
}

// program: a string cannot be cast to a number
class A { int x = (int) "1"; } // error: cannot cast String to int

// program: a number cannot be cast to a string
class A { String s = (String) 1; } // error: cannot cast int to String
