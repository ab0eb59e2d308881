// program: an interface is final
final interface I {} // error: a top-level interface cannot be final

// program: an interface extends a class
interface I extends Object {} // error: Object is not an interface

// program: an interface implements another
interface I implements Cloneable {} // error: expected '{', found 'implements'

// program: two interfaces extend each other
interface I extends J {} interface J extends I {} // error: cyclic inheritance: I depends on itself

// program: an interface is instantiated
class A { Object o = new Runnable(); } // error: new cannot make Runnable

// program: an interface has a constructor
interface I { I() {} } // error: the method 'I' needs a result type

// program: an interface has an initialiser block
interface I { static {} } // error: an interface cannot have an initialiser block

// program: a field of an interface has no value
interface I { int X; } // error: the final field 'X' might not be given a value

// program: a field of an interface is private
interface I { private int X = 1; } // error: a field of an interface cannot be private

// program: a field of an interface is assigned
interface I { int[] X = {1}; }
class A implements I { void f() { X = null; } } // error: cannot assign to X: it is final

// program: a field of an interface is read too early
interface I {
    int A = B; // error: the field 'B' is used before its declaration
    int B = 1;
}

// program: a method of an interface has a body
interface I { void f() {} } // error: an interface's method cannot have a body

// program: a method of an interface has a modifier that does not apply
interface I {
    protected void a(); // error: a method of an interface cannot be protected
    final void b(); // error: a method of an interface cannot be final
    native void c(); // error: a method of an interface cannot be native
    synchronized void d(); // error: a method of an interface cannot be synchronized
}

// program: a method of an interface is not implemented
class A implements Runnable {} // error: A must implement Runnable.run()

// program: a method of a superinterface is not implemented
interface I extends Runnable { void f(); }
class A implements I { public void f() {} } // error: A must implement Runnable.run()

// program: an implementation is not public
class A implements Runnable { void run() {} } // error: run() cannot override Runnable.run()

// program: an implementation is static
class A implements Runnable { public static void run() {} } // error: run() cannot override Runnable.run()

// program: an implementation throws a checked exception
class A implements Runnable { public void run() throws Exception {} } // error: run() cannot override Runnable.run()

// program: an inherited implementation is not public
class A { void run() {} }
class B extends A implements Runnable {} // error: A.run() cannot implement Runnable.run()

// program: an inherited implementation throws a checked exception
class A { public void run() throws Exception {} }
class B extends A implements Runnable {} // error: A.run() cannot implement Runnable.run()

// program: inherited methods differ in their result
interface I { int f(); }
interface J { long f(); }
interface K extends I, J {} // error: K inherits I.f() and J.f(), whose results differ

// program: an interface contradicts a method of Object
interface I { int toString(); } // error: toString() cannot override Object.toString()

// program: an interface declares a final method of Object
interface I { Class getClass(); } // error: getClass() cannot override Object.getClass()

// program: a constant comes from two interfaces
interface I { int X = 1; }
interface J { int X = 1; }
class A implements I, J { int y = X; } // error: 'X' is ambiguous: both I and J declare it
