// program: a variable is void
class A { void x; } // error: only a method can be void

// program: a parameter is void
class A { void f(void x) {} } // error: only a method can be void

// program: an array is of void
class A { Object o = new void[1]; } // error: only a method can be void

// program: a primitive value has no members
class A { String s(int x) { return x.toString(); } } // error: int has no method 'toString'

// program: null has no members
class A { int n = null.length; } // error: null has no field 'length'

// program: a final local is assigned
class A {
    void f() {
        final int x = 1;
        x = 2; // error: cannot assign to x: it is final
    }
}

// program: a final parameter is incremented
class A { void f(final int x) { x++; } } // error: cannot assign to x: it is final

// program: a final array can change its elements but not itself
class A {
    final int[] a = {1};
    void f() {
        a[0] = 2;
        a = null; // error: cannot assign to a: it is final
    }
}

// program: var has no initialiser
class A { void f() { var x; } } // error: 'var' needs an initial value to take the type of 'x' from

// program: var is null
class A { void f() { var x = null; } } // error: null does not say what type 'x' has

// program: var has braces
class A { void f() { var x = {1, 2}; } } // error: 'var' needs an initial value to take the type of 'x' from

// program: var refers to itself
class A { void f() { var x = x + 1; } } // error: unknown variable 'x'

// program: var is a field
class A { var x = 1; } // error: 'var' is allowed only for a local or top-level variable

// program: var keeps the type that it was given
class A {
    void f() {
        var x = 1;
        x = 1.5; // error: expected int, but this is double
    }
}
