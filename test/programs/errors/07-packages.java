// program: an imported class does not exist
import java.util.Nothing; // error: package java.util has no class 'Nothing'
class A {}

// program: an imported package does not exist
import no.such.*; // error: unknown package 'no.such'
class A {}

// program: a package is imported as a class
import java.util; // error: java.util is a package
class A {}

// program: a class is used without its import
class A { Random r; } // error: unknown class 'Random'

// program: an import does not open the packages within a package
import java.util.*;
class A { util.Random r; } // error: unknown class 'util'

// program: an import names a class that the file declares
import java.util.Random; // error: 'Random' already names another class here
class Random {}

// program: two imports give one name
package p;
import java.util.Random;
import p.A.Random; // error: 'Random' already names another class here
class A { static class Random {} }

// program: two wildcards make a name ambiguous
package p;
import java.util.*;
import p.A.*;
class A { static class Random {} }
class B { Random r; } // error: 'Random' is ambiguous: it could be java.util.Random or p.A$Random

// program: an import follows a class
class A {}
import java.util.Random; // error: in a Java file, the imports come before the classes

// program: the package follows an import
import java.util.Random;
package p; // error: 'package' comes once, before everything but globalpragmas

// program: a class is declared twice
class A {}
interface A {} // error: 'A' is already declared in this file

// program: a public class is in a file of another name
public class Other {} // error: the public class Other belongs in Other.java

// program: a top-level class is private
private class A {} // error: a top-level class cannot be private

// program: a top-level class is static
static class A {} // error: a top-level class cannot be static
