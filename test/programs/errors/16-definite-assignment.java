// program: a local is read before it is assigned
class A {
    int a() { int x; return x; } // error: 'x' might not have a value yet
    void b() { int x; x++; } // error: 'x' might not have a value yet
    void c() { int x; x += 1; } // error: 'x' might not have a value yet
    void d() { int x = x + 1; } // error: 'x' might not have a value yet
    void e() { int[] x; x[0] = 1; } // error: 'x' might not have a value yet
}

// program: only one branch assigns
class A {
    int both(boolean b) { int x; if (b) x = 1; else x = 2; return x; }
    int a(boolean b) { int x; if (b) x = 1; return x; } // error: 'x' might not have a value yet
    int b(boolean b) { int x; if (b) x = 1; if (!b) x = 2; return x; } // error: 'x' might not have a value yet
    int c(boolean b) { int x, y = b ? (x = 1) : 2; return x; } // error: 'x' might not have a value yet
}

// program: a condition assigns only on one outcome
class A {
    int and(boolean b) { int x; return b && (x = 1) > 0 ? x : 0; }
    int a(boolean b) { int x; return b && (x = 1) > 0 ? 0 : x; } // error: 'x' might not have a value yet
    int b(boolean b) { int x; return b || (x = 1) > 0 ? x : 0; } // error: 'x' might not have a value yet
    int c(boolean b) { int x; return !(b && (x = 1) > 0) ? x : 0; } // error: 'x' might not have a value yet
}

// program: only a constant condition counts
class A {
    int constant() { int x; if (1 < 2) x = 1; return x; }
    int f() { int x, n = 1; if (n < 2) x = 1; return x; } // error: 'x' might not have a value yet
}

// program: a loop may not run
class A {
    int once(boolean b) { int x; do x = 1; while (b); return x; }
    int a(boolean b) { int x; while (b) x = 1; return x; } // error: 'x' might not have a value yet
    int b() { int x; for (int i = 0; i < 1; i++) x = 1; return x; } // error: 'x' might not have a value yet
    int c(int[] a) { int x; for (int y : a) x = y; return x; } // error: 'x' might not have a value yet
}

// program: break skips the assignment
class A {
    int a(boolean b) { int x; while (true) { if (b) break; x = 1; } return x; } // error: 'x' might not have a value yet
    int b(boolean b) { int x; out: { if (b) break out; x = 1; } return x; } // error: 'x' might not have a value yet
}

// program: continue skips the assignment
class A {
    void a(boolean b) { int x; do { if (b) continue; x = 1; } while (x > 0); } // error: 'x' might not have a value yet
    void b(boolean b) { for (int x; ; x++) { if (b) continue; x = 1; } } // error: 'x' might not have a value yet
}

// program: a switch may not assign
class A {
    int all(int k) { int x; switch (k) { case 1: x = 1; break; default: x = 2; } return x; }
    int a(int k) { int x; switch (k) { case 1: x = 1; } return x; } // error: 'x' might not have a value yet
    int b(int k) { int x; switch (k) { case 1: break; default: x = 1; } return x; } // error: 'x' might not have a value yet
    void c(int k) { switch (k) { case 1: int x = 1; case 2: k = x; } } // error: 'x' might not have a value yet
    int d(String s) { int x; switch (s) { case "a": x = 1; } return x; } // error: 'x' might not have a value yet
}

// program: try may not assign
class A {
    int last() { int x; try {} finally { x = 1; } return x; }
    int a() { int x; try { x = 1; } catch (Error e) {} return x; } // error: 'x' might not have a value yet
    int b() { int x; try { x = 1; } catch (Error e) { return x; } return 0; } // error: 'x' might not have a value yet
    int c() { int x; try { x = 1; } finally { return x; } } // error: 'x' might not have a value yet
}

// program: an assertion may not run
class A { int f() { int x; assert (x = 1) > 0; return x; } } // error: 'x' might not have a value yet

// program: an anonymous class reads a local that is not assigned
class A { void f() { int x; new Object() { int g() { return x; } }; } } // error: 'x' might not have a value yet

// program: a local class reads a local that is assigned only later
class A {
    void f() {
        final int x;
        class B { int g() { return x; } } // error: 'x' might not have a value yet
        x = 1;
        new B();
    }
}

// program: a class reads a local that is assigned twice
class A {
    void once(boolean b) { int x; if (b) x = 1; else x = 2; new Object() { int y = x; }; }
    void f(boolean b) { int x; if (b) x = 1; x = 2; new Object() { int y = x; }; } // error: a class can use the local variable 'x' only if it is never changed
}

// program: a final local may be assigned twice
class A {
    void either(boolean b) { final int x; if (b) x = 1; else x = 2; }
    void a() { final int x; x = 1; x = 2; } // error: the final variable 'x' might already have a value
    void b(boolean b) { final int x; if (b) x = 1; x = 2; } // error: the final variable 'x' might already have a value
    void c() { final int x; try { x = 1; } catch (Error e) { x = 2; } } // error: the final variable 'x' might already have a value
    void d(int k) { final int x; switch (k) { case 1: x = 1; case 2: x = 2; } } // error: the final variable 'x' might already have a value
    void e() { final int x; try { x = 1; } finally { x = 2; } } // error: the final variable 'x' might already have a value
}

// program: a final local is assigned in a loop
class A {
    void once() { final int x; for (;;) { x = 1; break; } }
    void fresh() { for (;;) { final int x; x = 1; } }
    void a(boolean b) { final int x; while (b) x = 1; } // error: the final variable 'x' might already have a value
    void b(boolean b) { final int x; do x = 1; while (b); } // error: the final variable 'x' might already have a value
    void c(int[] a) { final int x; for (int y : a) x = y; } // error: the final variable 'x' might already have a value
}

// program: a final field is never assigned
class A { final int x; } // error: the final field 'x' might not be given a value

// program: a static final field is never assigned
class A { static final int X; } // error: the final field 'X' might not be given a value

// program: one constructor leaves a final field out
class A {
    final int x;
    A() { x = 1; }
    A(int y) {} // error: the final field 'x' might not be given a value
}

// program: a constructor returns before it assigns a final field
class A {
    final int x;
    A(boolean b) { if (b) return; x = 1; } // error: the final field 'x' might not be given a value
}

// program: a final field is read before it is assigned
class A {
    final int x;
    A() { int y = x; x = y; } // error: 'x' might not have a value yet
    A(int z) { int y = this.x; x = y; } // error: 'x' might not have a value yet
}

// program: an initialiser reads a final field that a constructor assigns
class A {
    final int x;
    int y = x; // error: 'x' might not have a value yet
    A() { x = 1; }
}

// program: a final field is assigned by an initialiser and a constructor
class A {
    final int x;
    { x = 1; }
    A() { x = 2; } // error: the final variable 'x' might already have a value
}

// program: a final field is assigned after this()
class A {
    final int x;
    A() { x = 1; }
    A(int y) { this(); x = y; } // error: the final variable 'x' might already have a value
}

// program: a final field is assigned outside the making of its object
class A {
    final int x;
    static final int Y;
    static { Y = 1; }
    A(A other) { x = 1; other.x = 2; } // error: cannot assign to other.x
    A() { x = 1; Y = 2; } // error: cannot assign to Y: it is final
    void f() { x = 2; } // error: cannot assign to x: it is final
    class B { B() { x = 3; } } // error: cannot assign to x: it is final
}

// program: a static final field is assigned through its class
class A {
    static final int X;
    static { A.X = 1; } // error: cannot assign to A.X: it is final
}

// program: a subclass assigns a final field
class A { final int x; A() { x = 1; } }
class B extends A { B() { x = 2; } } // error: cannot assign to x: it is final

// program: a final field is assigned through a qualified this
class A {
    final int x;
    A() { A.this.x = 1; } // error: cannot assign to A.this.x
}

// program: an anonymous class reads a final field that is not yet assigned
class A {
    final int x;
    A() { new Object() { int y = x; }; x = 1; } // error: 'x' might not have a value yet
}

// program: a class assigns a final local from around it
class A { void f() { final int x; x = 0; class B { B() { x = 1; } } } } // error: cannot assign to x: a class can use a local variable from around it,

// program: a comparison with true hides what a condition assigns
class A { int f(boolean b) { int x; return (b && (x = 1) > 0) == true ? x : 0; } } // error: 'x' might not have a value yet
