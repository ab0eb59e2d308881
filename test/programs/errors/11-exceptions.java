// program: a checked exception is thrown and not declared
class A {
    void unchecked() { throw new IllegalStateException(); }
    void f() { throw new Exception(); } // error: the checked exception Exception is not handled
}

// program: Throwable is checked
class A { void f(Throwable t) { throw t; } } // error: the checked exception Throwable is not handled

// program: a call's exception is not handled
class A {
    void g() throws java.io.IOException {}
    void f() { g(); } // error: the checked exception IOException is not handled
}

// program: a constructor's exception is not handled
class A {
    A() throws Exception {}
    static Object f() { return new A(); } // error: the checked exception Exception is not handled
}

// program: only a subclass of the exception is declared
class A { void f() throws java.io.IOException { throw new Exception(); } } // error: the checked exception Exception is not handled

// program: only a subclass of the exception is caught
class A {
    void g() throws Exception {}
    void f() {
        try { g(); } // error: the checked exception Exception is not handled
        catch (java.io.IOException e) {}
    }
}

// program: a catch does not cover its own block
class A {
    void f() {
        try {}
        catch (Exception e) { throw new Exception(); } // error: the checked exception Exception is not handled
    }
}

// program: a catch does not cover finally
class A {
    void f() {
        try {} catch (Exception e) {}
        finally { throw new Exception(); } // error: the checked exception Exception is not handled
    }
}

// program: a finally that ends normally lets the exception through
class A {
    void swallowed() { try { throw new Exception(); } finally { return; } }
    void f() { try { throw new Exception(); } finally {} } // error: the checked exception Exception is not handled
}

// program: a catch does not cover the methods of a class within it
class A {
    void f() {
        try {
            new Object() { void g() { throw new Exception(); } }; // error: the checked exception Exception is not handled
        } catch (Exception e) {}
    }
}

// program: the initialiser of an anonymous class throws to its maker
class A {
    int g() throws Exception { return 1; }
    void f() { new Object() { int x = g(); }; } // error: the checked exception Exception is not handled
}

// program: one constructor does not declare what an initialiser throws
class A {
    int g() throws Exception { return 1; }
    int x = g(); // error: the checked exception Exception is not handled
    A() throws Exception {}
    A(int y) {}
}

// program: a checked exception that cannot occur is caught
class A {
    void f() {
        try {} catch (Exception e) {}
        try {} catch (java.io.IOException e) {} // error: nothing in this try block throws IOException
    }
}

// program: a catch follows one of its superclass
class A {
    void f() {
        try {} catch (RuntimeException e) {}
        catch (ArithmeticException e) {} // error: ArithmeticException is already caught, as RuntimeException
    }
}

// program: one class is caught twice
class A {
    void f() {
        try {} catch (Error e) {}
        catch (Error e) {} // error: Error is already caught, as Error
    }
}

// program: a rethrown parameter has been assigned
class A {
    void precise() { try {} catch (Exception e) { throw e; } }
    void f() { try {} catch (Exception e) { e = null; throw e; } } // error: the checked exception Exception is not handled
}

// program: a rethrown parameter is assigned later
class A { void f(boolean b) { try {} catch (Exception e) { if (b) throw e; e = null; } } } // error: the checked exception Exception is not handled

// program: what is thrown is not Throwable
class A { void f() { throw "text"; } } // error: expected Throwable, but this is String

// program: what is caught is not Throwable
class A { void f() { try {} catch (String s) {} } } // error: String is not a Throwable

// program: try stands alone
class A { void f() { try {} } } // error: 'try' without 'catch' or 'finally'

// program: catch has no try
class A { void f() { catch (Error e) {} } } // error: 'catch' without 'try'

// program: a rethrown parameter is cast
class A { void f() { try {} catch (Exception e) { throw (Exception) e; } } } // error: the checked exception Exception is not handled

// program: a method of two interfaces throws what both allow
interface I { void f() throws Exception; }
interface J { void f() throws java.io.IOException; }
interface K extends I, J {}
class A {
    void declared(K k) throws java.io.IOException { k.f(); }
    void undeclared(K k) { k.f(); } // error: the checked exception IOException is not handled
}
