// program: a local is declared twice
class A {
    void f() {
        int x;
        { int x; } // error: 'x' is already declared
    }
}

// program: a local is named like a parameter
class A { void f(int x) { int x; } } // error: 'x' is already declared

// program: a loop variable is named like a local
class A {
    void f(int[] a) {
        int i;
        for (int i = 0; ; ) {} // error: 'i' is already declared
    }
    void g(int[] a) { for (int a : a) {} } // error: 'a' is already declared
}

// program: a catch parameter is named like a local
class A { void f(int e) { try {} catch (Error e) {} } } // error: 'e' is already declared

// program: the cases of a switch share their locals
class A {
    void f(int k) {
        switch (k) {
            case 0: int x;
            case 1: int x; // error: 'x' is already declared
        }
    }
}

// program: a local is static
class A { void f() { static int x; } } // error: a local variable cannot be static

// program: a local class is public
class A { void f() { public class B {} } } // error: a local class cannot be public

// program: a local class is declared twice
class A {
    void f() {
        class B {}
        { class B {} } // error: 'B' is already declared
    }
}

// program: a declaration is the body of an if
class A { void f(boolean b) { if (b) int x = 1; } } // error: a declaration is not allowed here

// program: a declaration is labelled
class A { void f() { here: int x = 1; } } // error: a declaration is not allowed here

// program: an expression is no statement
class A {
    void f(int x) {
        x + 1; // error: this expression is not a statement
        x; // error: this expression is not a statement
        (x++); // error: this expression is not a statement
    }
}

// program: else has no if
class A { void f() { else {} } } // error: 'else' without 'if'

// program: a condition is not boolean
class A {
    void f(int x, Object o) {
        if (x = 1) {} // error: expected boolean, but this is int
        while (o) {} // error: expected boolean, but this is Object
        do {} while (1); // error: expected boolean, but this is int
        for (; x; ) {} // error: expected boolean, but this is int
        assert x; // error: expected boolean, but this is int
    }
}

// program: an assertion's message is void
class A { void f() { assert true : f(); } } // error: the method 'f' is void

// program: a switch is on a long
class A { void f(long x) { switch (x) {} } } // error: a switch takes an int, a char or a String, not long

// program: a switch is on a double
class A { void f(double x) { switch (x) {} } } // error: a switch takes an int, a char or a String, not double

// program: a switch is on a boolean
class A { void f(boolean x) { switch (x) {} } } // error: a switch takes an int, a char or a String, not boolean

// program: a case is no constant
class A { void f(int x, int y) { switch (x) { case y: } } } // error: a case label must be a constant

// program: a final that is not initialised by a constant is no case
class A {
    static final int N = Integer.parseInt("1");
    void f(int x) { switch (x) { case N: } } // error: a case label must be a constant
}

// program: a case occurs twice
class A {
    void f(int x) {
        switch (x) {
            case 'a':
            case 90 + 7: // error: this switch already has a case 97
        }
    }
}

// program: a string case occurs twice
class A {
    void f(String s) {
        switch (s) {
            case "ab":
            case "a" + "b": // error: this switch already has a case "ab"
        }
    }
}

// program: default occurs twice
class A {
    void f(int x) {
        switch (x) {
            default:
            default: // error: this switch already has a default
        }
    }
}

// program: a case does not fit the selector
class A {
    void f(byte x) { switch (x) { case 200: } } // error: expected byte, but this is int
    void g(int x) { switch (x) { case "a": } } // error: expected int, but this is String
    void h(String x) { switch (x) { case 1: } } // error: expected String, but this is int
    void i(int x) { switch (x) { case 1L: } } // error: expected int, but this is long
}

// program: a case is null
class A { void f(String s) { switch (s) { case null: } } } // error: a case label must be a constant

// program: a statement precedes the first case
class A { void f(int x) { switch (x) { x++; } } } // error: expected 'case' or 'default', found 'x'

// program: a loop over elements has no array
class A { void f(int n) { for (int x : n) {} } } // error: this loop needs an array, not int

// program: a loop over elements narrows them
class A { void f(long[] a) { for (int x : a) {} } } // error: expected int, but this is long

// program: a final loop variable is assigned
class A { void f(int[] a) { for (final int x : a) x = 1; } } // error: cannot assign to x: it is final

// program: break is outside any loop
class A { void f() { break; } } // error: break is outside any loop or switch

// program: continue is in a switch but no loop
class A { void f(int x) { switch (x) { case 1: continue; } } } // error: continue is outside any loop

// program: a label is unknown
class A { void f() { for (;;) break out; } } // error: unknown label 'out'

// program: a label has ended
class A {
    void f() {
        first: {}
        for (;;) break first; // error: unknown label 'first'
    }
}

// program: continue names what is no loop
class A { void f() { out: { for (;;) continue out; } } } // error: 'out' does not label a loop

// program: a label is within one of the same name
class A { void f() { a: for (;;) { a: for (;;) {} } } } // error: the label 'a' is already in use

// program: break cannot leave a class
class A { void f() { for (;;) new Object() { void g() { break; } }; } } // error: break is outside any loop or switch

// program: a void method returns a value
class A { void f() { return 1; } } // error: f() is void, so it returns no value

// program: a void method returns a void call
class A { void f() { return f(); } } // error: f() is void, so it returns no value

// program: return has no value
class A { int f() { return; } } // error: f() must return int

// program: return has the wrong type
class A {
    byte fits() { return 1; }
    int f() { return 1L; } // error: expected int, but this is long
}

// program: a lock is no object
class A { void f(int x) { synchronized (x) {} } } // error: synchronized needs an object, not int

// program: a final catch parameter is assigned
class A { void f() { try {} catch (final Error e) { e = null; } } } // error: cannot assign to e: it is final

// program: a statement follows a jump
class A {
    void a(int x) { return; x++; } // error: this statement can never be reached
    void b(int x) { throw new Error(); x++; } // error: this statement can never be reached
    void c(int x) { while (x > 0) { break; x++; } } // error: this statement can never be reached
    void d(int x) { while (x > 0) { continue; x++; } } // error: this statement can never be reached
}

// program: an empty statement is unreachable
class A { void f() { return;; } } // error: this statement can never be reached

// program: a statement follows an endless loop
class A {
    void a(int x) { while (true) {} x++; } // error: this statement can never be reached
    void b(int x) { for (;;) {} x++; } // error: this statement can never be reached
    void c(int x) { do {} while (1 < 2); x++; } // error: this statement can never be reached
    void d(int x) { while (true) { if (false) break; } x++; }
}

// program: the body of a loop is never run
class A {
    static final boolean DEBUG = false;
    void a(int x) { if (DEBUG) x++; }
    void b(int x) { while (DEBUG) x++; } // error: this statement can never be reached
    void c(int x) { for (; false; ) x++; } // error: this statement can never be reached
}

// program: both branches return
class A { void f(boolean b) { if (b) return; else return; b = true; } } // error: this statement can never be reached

// program: a break leaves only the inner loop
class A { void f(int x) { for (;;) { for (;;) break; } x++; } } // error: this statement can never be reached

// program: finally swallows a break
class A { void f(int x) { for (;;) { try { break; } finally { return; } } x++; } } // error: this statement can never be reached

// program: a do loop never reaches its condition
class A { void f(boolean b) { do { return; } while (b); b = true; } } // error: this statement can never be reached

// program: a statement in a case follows break
class A { void f(int x) { switch (x) { case 1: break; x++; } } } // error: this statement can never be reached

// program: every case returns
class A { void f(int x) { switch (x) { case 1: return; default: return; } x++; } } // error: this statement can never be reached

// program: a method can end without returning
class A {
    int a() {} // error: missing return: a() can end without returning int
    int b(boolean b) { if (b) return 1; } // error: missing return: b(boolean) can end without returning int
    int c() { if (true) return 1; } // error: missing return: c() can end without returning int
    int d(boolean b) { while (b) return 1; } // error: missing return: d(boolean) can end without returning int
    int e(int x) { switch (x) { case 1: return 1; } } // error: missing return: e(int) can end without returning int
    int f() { try { return 1; } catch (Error e) {} } // error: missing return: f() can end without returning int
    int g() { out: for (;;) break out; } // error: missing return: g() can end without returning int
    int h(int[] a) { for (int x : a) return x; } // error: missing return: h(int[]) can end without returning int
    int i() { for (;;) {} }
}

// program: a case does not box to the selector's class
class A { void f(Integer k) { switch (k) { case 'a': } } } // error: expected Integer, but this is char

// program: a local class is used in a later case
class A { void f(int k) { switch (k) { case 1: class B {} case 2: new B(); } } } // error: unknown class 'B'
