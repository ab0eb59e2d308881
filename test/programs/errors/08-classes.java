// program: a class is abstract and final
abstract final class A {} // error: a top-level class cannot be both final and abstract

// program: a modifier is repeated
class A { public public int x; } // error: the modifier 'public' is repeated

// program: a member has two kinds of access
class A { public private int x; } // error: a field cannot be both public and private

// program: a class extends a final class
class A extends String {} // error: cannot extend the final class String

// program: a class extends an interface
class A extends Runnable {} // error: a class cannot extend the interface Runnable

// program: a class implements a class
class A implements Object {} // error: Object is not an interface

// program: a class extends two
class A {}
class B {}
class C extends A, B {} // error: expected '{', found ','

// program: a class extends itself
class A extends A {} // error: cyclic inheritance: A depends on itself

// program: two classes extend each other
class A extends B {} class B extends A {} // error: cyclic inheritance: A depends on itself

// program: a class extends its own member
class A extends A.B { static class B {} } // error: cyclic inheritance: A depends on itself

// program: an interface is implemented twice
class A implements Cloneable, Cloneable {} // error: Cloneable is listed twice

// program: a class with an abstract method is not abstract
class A { abstract void f(); } // error: A has the abstract method f()

// program: an abstract method is not implemented
abstract class A { abstract void f(int x); }
class B extends A { void f(long x) {} } // error: B must implement A.f(int)

// program: a method is made abstract again and not implemented
abstract class A { public abstract String toString(); }
class B extends A {} // error: B must implement A.toString()

// program: an abstract class is instantiated
abstract class A { Object o = new A(); } // error: new cannot make A, which is abstract

// program: a field is declared twice
class A {
    int x;
    double x; // error: 'x' is already declared in A
}

// program: a field has a modifier that does not apply
class A {
    abstract int a; // error: a field cannot be abstract
    synchronized int b; // error: a field cannot be synchronized
    native int c; // error: a field cannot be native
    final volatile int d = 1; // error: a field cannot be both final and volatile
}

// program: a field is read before its declaration
class A {
    int a = this.b;
    int c = b; // error: the field 'b' is used before its declaration
    int b = 1;
}

// program: a static field is read before its declaration
class A {
    static { b = 2; }
    static { b++; } // error: the field 'b' is used before its declaration
    static int b;
}

// program: a field is read in its own initialiser
class A { int x = x + 1; } // error: the field 'x' is used before its declaration

// program: a static initialiser reads an instance field
class A {
    int x;
    static int y = x; // error: the field 'x' needs an object
}

// program: a field's initialiser throws a checked exception
class A {
    static int f() throws Exception { return 1; }
    static int x = f(); // error: the checked exception Exception is not handled
}

// program: an inherited field is ambiguous
interface I { int X = 1; }
class A { int X; }
class B extends A implements I { int f() { return X; } } // error: 'X' is ambiguous: both A and I declare it

// program: a method is declared twice
class A {
    void f(int x) {}
    void f(int y) {} // error: f(int) is already declared in A
}

// program: methods differ only in their result
class A {
    int f() { return 1; }
    long f() { return 1; } // error: f() is already declared in A
}

// program: methods differ only in varargs
class A {
    void f(int[] x) {}
    void f(int... x) {} // error: f(int...) is already declared in A
}

// program: varargs are not last
class A { void f(int... x, int y) {} } // error: only the last parameter can have '...'

// program: a parameter is declared twice
class A { void f(int x, long x) {} } // error: 'x' is already declared

// program: an abstract method has a modifier that contradicts it
abstract class A {
    abstract private void a(); // error: a method cannot be both abstract and private
    abstract static void b(); // error: a method cannot be both abstract and static
    abstract final void c(); // error: a method cannot be both final and abstract
    abstract native void d(); // error: a method cannot be both abstract and native
    abstract synchronized void e(); // error: a method cannot be both abstract and synchronized
}

// program: a method is transient
class A { transient void f() {} } // error: a method cannot be transient

// program: an abstract method has a body
abstract class A { abstract void f() {} } // error: an abstract method cannot have a body

// program: a native method has a body
class A { native void f() {} } // error: a native method cannot have a body

// program: a method has no body
class A { void f(); } // error: f() needs a body

// program: a method has no result type
class A { f() {} } // error: the method 'f' needs a result type

// program: a method throws what is not Throwable
class A { void f() throws String {} } // error: String is not a Throwable

// program: a final method is overridden
class A { final void f() {} }
class B extends A { void f() {} } // error: f() cannot override A.f()

// program: a final method of Object is overridden
class A { public Class getClass() { return null; } } // error: getClass() cannot override Object.getClass()

// program: a static method hides an instance method
class A { void f() {} }
class B extends A { static void f() {} } // error: f() cannot override A.f()

// program: an instance method overrides a static method
class A { static void f() {} }
class B extends A { void f() {} } // error: f() cannot override A.f()

// program: an override has less access
class A {
    protected void f() {}
    void g() {}
}
class B extends A {
    void f() {} // error: f() cannot override A.f()
    private void g() {} // error: g() cannot override A.g()
    String toString() { return ""; } // error: toString() cannot override Object.toString()
}

// program: an override has another result
class A {
    int f() { return 1; }
    Object g() { return null; }
}
class B extends A {
    long f() { return 1; } // error: f() cannot override A.f()
    String g() { return null; }
}

// program: a hiding method has another result
class A { static int f() { return 1; } }
class B extends A { static void f() {} } // error: f() cannot override A.f()

// program: an override throws more
class A { void f() throws java.io.IOException {} }
class B extends A { void f() throws java.io.FileNotFoundException, Error {} }
class C extends A { void f() throws Exception {} } // error: f() cannot override A.f()

// program: @Override overrides nothing
class A { @Override public boolean equals(A other) { return true; } } // error: equals(A) overrides nothing

// program: a static method uses the object
class A {
    int x;
    void g() {}
    static int a() { return x; } // error: the field 'x' needs an object
    static void b() { g(); } // error: the method g() needs an object
    static Object c() { return this; } // error: 'this' needs an object
    static int d() { return super.hashCode(); } // error: 'super' needs an object
}

// program: a static initialiser returns
class A { static { return; } } // error: return is outside any method

// program: an initialiser cannot reach its end
class A { { throw new Error(); } } // error: an initialiser must be able to reach its end

// program: a constructor is declared twice
class A {
    A(int x) {}
    A(int y) {} // error: A(int) is already declared in A
}

// program: a constructor has a modifier that does not apply
class A {
    static A() {} // error: a constructor cannot be static
    final A(int x) {} // error: a constructor cannot be final
    abstract A(long x) {} // error: a constructor cannot be abstract
}

// program: a constructor returns a value
class A { A() { return 1; } } // error: A() is a constructor, so it returns no value

// program: the default constructor finds none to call
class A { A(int x) {} }
class B extends A {} // error: the constructor of B calls super() implicitly

// program: a constructor finds none to call
class A { A(int x) {} }
class B extends A { B() {} } // error: the constructor of B calls super() implicitly

// program: a constructor's call is private
class A { private A() {} }
class B extends A {} // error: 'A()' is private in A

// program: the default constructor throws a checked exception
class A { A() throws Exception {} }
class B extends A {} // error: the checked exception Exception is not handled

// program: a declared constructor removes the default one
class A {
    A(int x) {}
    Object o = new A(); // error: A(int) takes 1 argument, not 0
}

// program: super() is not first
class A { A() { int x; super(); } } // error: a call of super(…) must be the first statement of a constructor

// program: this() stands in a method
class A { void f() { this(); } } // error: a call of this(…) must be the first statement of a constructor

// program: constructors call each other
class A { A() { this(1); } A(int x) { this(); } } // error: the constructor A() ends up calling itself

// program: the arguments of this() use the object
class A {
    int x;
    int f() { return 1; }
    A(Object o) {}
    A(int a) { this((Object) x); } // error: the field 'x' cannot be used before the superclass is constructed
    A(long a) { this((Object) f()); } // error: the method f() cannot be used before the superclass is constructed
    A(char a) { this(this); } // error: 'this' cannot be used before the superclass is constructed
}

// program: the arguments of super() make an inner object
class A { A(Object o) {} }
class B extends A {
    class C {}
    B() { super(new C()); } // error: an object of the inner class B.C needs an enclosing B
}

// program: an inner class is made with no enclosing object
class A {
    class B {}
    static Object f() { return new B(); } // error: an object of the inner class A.B needs an enclosing A
}

// program: an inner class is made from outside with no enclosing object
class A { class B {} }
class C { Object o = new A.B(); } // error: an object of the inner class A.B needs an enclosing A

// program: an inner class is extended with no enclosing object
class A { class B {} }
class C extends A.B {} // error: an object of the inner class A.B needs an enclosing A

// program: a static nested class uses the outer object
class A {
    int x;
    static class B {
        int f() { return x; } // error: the field 'x' needs an object
        Object g() { return A.this; } // error: 'this' needs an object
    }
}

// program: a nested class is named like one around it
class A { class B { class A {} } } // error: a class cannot be named 'A' like a class around it

// program: a member class is declared twice
class A {
    class B {}
    interface B {} // error: 'B' is already declared in A
}

// program: an inherited member class is ambiguous
interface I { class M {} }
interface J { class M {} }
class A implements I, J { M m; } // error: 'M' is ambiguous: both I and J declare it

// program: varargs have brackets after their name
class A { void f(int... a[]) {} } // error: brackets cannot follow a parameter with '...'

// program: @Override marks a constructor
class A { @Override A() {} } // error: @Override belongs before a method
