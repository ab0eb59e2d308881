// program: a variable is unknown
class A {
    int total;
    int f() { return totl; } // error: unknown variable 'totl'
}

// program: a class is unknown
class A { Strng s; } // error: unknown class 'Strng'

// program: a method is unknown
class A { void f() { g(); } } // error: unknown method 'g'

// program: a field is unknown
class A { int f(A a) { return a.size; } } // error: A has no field 'size'

// program: a local is used after its block
class A {
    int f() {
        { int x = 1; }
        return x; // error: unknown variable 'x'
    }
}

// program: a loop variable is used after its loop
class A {
    int f() {
        for (int i = 0; i < 1; i++) {}
        return i; // error: unknown variable 'i'
    }
}

// program: a local is used before its declaration
class A {
    void f() {
        x = 1; // error: unknown variable 'x'
        int x;
    }
}

// program: a local class is used before its declaration
class A {
    void f() {
        Object o = new Late(); // error: unknown class 'Late'
        class Late {}
    }
}

// program: a type is used as a value
class A { Object o = String; } // error: String is a type, not a value

// program: a variable is used as a type
class A {
    int n;
    n x; // error: unknown class 'n'
}

// program: a package is used as a value
class A { Object o = java.lang; } // error: package java has no class 'lang'

// program: a variable obscures a class
class A {
    int Math;
    double f() { return Math.sqrt(2); } // error: int has no method 'sqrt'
}

// program: private members belong to their top-level class
class A {
    private int x;
    private A(int x) {}
    private void f() {}
    private static class Hidden {}
}
class B {
    int get(A a) { return a.x; } // error: 'x' is private in A
    void call(A a) { a.f(); } // error: 'f()' is private in A
    Object make() { return new A(1); } // error: 'A(int)' is private in A
    A.Hidden h; // error: 'Hidden' is private in A
}

// program: a private field is not inherited
class A { private int x; }
class B extends A { int f() { return x; } } // error: 'x' is private in A

// program: a private field is not a member of a subclass even within its class
class A {
    private int x;
    int f(B b) { return b.x; } // error: 'x' is private in A
}
class B extends A {}

// program: a private method is not inherited by a nested subclass
class A {
    private void f() {}
    static class B extends A {
        void g() { this.f(); } // error: 'f()' is private in A
    }
}

// program: a protected method of another package needs the caller's own class
class A {
    Object own(A a) throws Exception { return a.clone(); }
    Object other(Object o) throws Exception { return o.clone(); } // error: 'clone()' is protected in Object
}

// program: an interface does not have the protected methods of Object
class A { Object f(Runnable r) throws Exception { return r.clone(); } } // error: Runnable has no method 'clone'

// program: a library class has a private constructor
class A { Object o = new Math(); } // error: 'Math()' is private in Math

// program: a method of an inner class hides the outer overloads
class A {
    void f(int x) {}
    class B {
        void f() {}
        void g() { f(1); } // error: f() takes 0 arguments, not 1
    }
}
