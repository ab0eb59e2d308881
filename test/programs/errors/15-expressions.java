// program: a qualified this names no enclosing class
class A {}
class B { Object o = A.this; } // error: A is not a class around this code

// program: super stands alone
class A { Object o = super; } // error: expected '.' and a member after 'super', found ';'

// program: super calls an abstract method
abstract class A { abstract void f(); }
class B extends A { void f() { super.f(); } } // error: f() is abstract in A

// program: an instance member is named through its class
class A {
    int x;
    void g() {}
    int f() { return A.x; } // error: the field 'x' is not static
    void h() { A.g(); } // error: the method g() is not static
}

// program: the static type lacks the method
class A { int f(Object o) { return o.length(); } } // error: Object has no method 'length'

// program: a call has the wrong number of arguments
class A {
    void g(int x) {}
    void few() { g(); } // error: g(int) takes 1 argument, not 0
    void many() { g(1, 2); } // error: g(int) takes 1 argument, not 2
}

// program: no overload fits
class A { double f() { return Math.max("a", 1); } } // error: no method fits max(String, int)

// program: a call is ambiguous
class A {
    void g(int a, long b) {}
    void g(long a, int b) {}
    void f() { g(1, 1); } // error: this call is ambiguous
}

// program: null makes a call ambiguous
class A {
    void g(String s) {}
    void g(int[] a) {}
    void f() { g(null); } // error: this call is ambiguous
}

// program: boxing makes a call ambiguous
class A {
    void g(int a, Object b) {}
    void g(Object a, int b) {}
    void f() { g(1, 1); } // error: this call is ambiguous
}

// program: varargs make a call ambiguous
class A {
    void g(int... a) {}
    void g(boolean... a) {}
    void f() { g(); } // error: this call is ambiguous
}

// program: a constructor call is ambiguous
class A {
    A(String s) {}
    A(Integer i) {}
    Object o = new A(null); // error: this call is ambiguous
}

// program: an argument does not widen and then box
class A {
    void g(Long x) {}
    void f() { g(1); } // error: g(Long) expects Long here
}

// program: the most specific overload is not static
class A {
    static void g(long x) {}
    void g(int x) {}
    static void f() { g(1); } // error: the method g(int) needs an object
}

// program: a void call is used as a value
class A {
    void g() {}
    int a = g(); // error: the method 'g' is void
    String b = "" + g(); // error: the method 'g' is void
    void f() { System.out.println(g()); } // error: the method 'g' is void
    void h() { g().toString(); } // error: the method 'g' is void
}

// program: a field is called
class A {
    int x;
    int f() { return x(); } // error: unknown method 'x'
}

// program: a constructor is called without new
class A { Object o = A(); } // error: unknown method 'A'

// program: a primitive type is instantiated
class A { Object o = new int(); } // error: expected '[', found '('

// program: an anonymous class extends a final class
class A { Object o = new String() {}; } // error: cannot extend the final class String

// program: an anonymous class passes arguments to an interface
class A { Object o = new Cloneable(1) {}; } // error: the interface Cloneable has no constructor to take arguments

// program: an anonymous class lacks a method
class A { Object o = new Runnable() {}; } // error: anonymous Runnable must implement Runnable.run()

// program: an anonymous class has a constructor
class A { Object o = new A() { A() {} }; } // error: the method 'A' needs a result type

// program: a static nested class is given an enclosing object
class A {
    static class B {}
    Object o = this.new B(); // error: A.B is not an inner class
}

// program: an enclosing object has the wrong class
class A {
    class B {}
    Object o = "text".new B(); // error: String has no class 'B'
}

// program: a class reads a local that changes
class A {
    void f() {
        int x = 1;
        new Object() { int g() { return x; } }; // error: a class can use the local variable 'x' only if it is never changed
        x++;
    }
}

// program: a class reads a loop variable
class A { void f() { for (int i = 0; i < 1; i++) new Object() { int x = i; }; } } // error: a class can use the local variable 'i' only if it is never changed

// program: a class assigns a local from around it
class A {
    void f() {
        int x = 1;
        class B { void g() { x = 2; } } // error: cannot assign to x: a class can use a local variable from around it,
    }
}

// program: what is incremented is no variable
class A {
    int g() { return 1; }
    void f(int x) {
        5++; // error: only a variable or an element can be assigned
        g()++; // error: only a variable or an element can be assigned
        x++ ++; // error: only a variable or an element can be assigned
    }
}

// program: what is incremented is no number
class A {
    void f(boolean b, String s) {
        b++; // error: the operator ++ does not apply to boolean
        s--; // error: the operator -- does not apply to String
    }
}

// program: a unary operator has the wrong operand
class A {
    boolean a = !1; // error: the operator ! does not apply to int
    int b = ~1.5; // error: the operator ~ does not apply to double
    int c = -true; // error: the operator - does not apply to boolean
    int d = +"1"; // error: the operator + does not apply to String
}

// program: arithmetic has the wrong operands
class A {
    Object a = "a" - "b"; // error: the operator - does not apply to String and String
    Object b = "a" * 2; // error: the operator * does not apply to String and int
    Object c = true + 1; // error: the operator + does not apply to boolean and int
    Object d = new Object() + 1; // error: the operator + does not apply to Object and int
    Object e = null + null; // error: the operator + does not apply to null and null
}

// program: bits are taken of what is not integral
class A {
    Object a = 1.0 << 1; // error: the operator << does not apply to double and int
    Object b = 1 >> 1.0; // error: the operator >> does not apply to int and double
    Object c = 1 & 1f; // error: the operator & does not apply to int and float
    Object d = true | 1; // error: the operator | does not apply to boolean and int
}

// program: what is ordered is no number
class A {
    boolean a = "a" < "b"; // error: the operator < does not apply to String and String
    boolean b = true > false; // error: the operator > does not apply to boolean and boolean
    boolean c = 1 < 2 < 3; // error: the operator < does not apply to boolean and int
}

// program: what is compared cannot be equal
class A {
    boolean a = 1 == true; // error: the operator == does not apply to int and boolean
    boolean b = "a" == 'a'; // error: the operator == does not apply to String and char
    boolean c = "a" == new A(); // error: the operator == does not apply to String and A
    boolean d = 1 == null; // error: the operator == does not apply to int and null
    boolean e = Integer.valueOf(1) == Long.valueOf(1); // error: the operator == does not apply to Integer and Long
}

// program: a logical operator has numbers
class A {
    boolean a = 1 && true; // error: expected boolean, but this is int
    boolean b = true || 0; // error: expected boolean, but this is int
}

// program: instanceof names a primitive type
class A { boolean f(Object o) { return o instanceof int; } } // error: instanceof tests references, not int

// program: the condition of ?: is not boolean
class A { int x = 1 ? 2 : 3; } // error: expected boolean, but this is int

// program: an arm of ?: is void
class A { void f(boolean b) { Object o = b ? f(b) : null; } } // error: the method 'f' is void

// program: ?: promotes its arms
class A {
    byte fits(boolean b, byte x) { return b ? x : 1; }
    int f(boolean b) { return b ? 1 : 2.0; } // error: expected int, but this is double
    String g(boolean b) { return b ? "a" : 1; } // error: expected String, but this is Comparable
}

// program: what is assigned is no variable
class A {
    int g() { return 1; }
    void f(int x) {
        (x) = 1;
        g() = 1; // error: only a variable or an element can be assigned
        x + 1 = 2; // error: only a variable or an element can be assigned
        (int) x = 1; // error: only a variable or an element can be assigned
    }
}

// program: this is assigned
class A { void f() { this = null; } } // error: only a variable or an element can be assigned

// program: a compound assignment has the wrong operands
class A {
    void f(int i, String s, boolean b, double d, Short boxed) {
        i += 1.5;
        i += "a"; // error: expected int, but this is String
        s -= "a"; // error: the operator - does not apply to String and String
        b += true; // error: the operator + does not apply to boolean and boolean
        d <<= 1; // error: the operator << does not apply to double and int
        boxed += 1; // error: cannot cast int to Short
    }
}

// program: a library constant is assigned
class A {
    void f() {
        Math.PI = 3; // error: cannot assign to Math.PI
        System.out = null; // error: cannot assign to System.out
    }
}

// program: a class literal is taken of a variable
class A { Object f(String s) { return s.class; } } // error: unknown class 's'

// program: division by zero is no constant
class A { void f(int x) { switch (x) { case 1 / 0: } } } // error: a case label must be a constant
