// program: a declaration gives a size
class A { int a[3]; } // error: the extents of an array belong after new

// program: a new array has no size
class A { int[] a = new int[]; } // error: expected '{', found ';'

// program: a new array has a size and elements
class A { int[] a = new int[1] {1}; } // error: a new array takes either its extents or its elements, not both

// program: a size follows empty brackets
class A { int[][] a = new int[][2]; } // error: expected '{', found '['

// program: a size is not an int
class A {
    int[] a = new int['a'];
    int[] b = new int[2L]; // error: expected int, but this is long
    int[] c = new int[2.0]; // error: expected int, but this is double
}

// program: an index is not an int
class A {
    int f(int[] a, long i) { return a[i]; } // error: expected int, but this is long
    int g(int[] a) { return a[true]; } // error: expected int, but this is boolean
}

// program: what is indexed is no array
class A {
    int f(int[] a) { return a[0][0]; } // error: int cannot be subscripted
    char g(String s) { return s[0]; } // error: String cannot be subscripted
}

// program: the length is assigned
class A { void f(int[] a) { a.length = 0; } } // error: cannot assign to a.length

// program: length is a field of arrays and a method of strings
class A {
    int f(int[] a) { return a.length(); } // error: int[] has no method 'length'
    int g(String s) { return s.length; } // error: String has no field 'length'
}

// program: an element of an initialiser has the wrong type
class A { int[] a = {1, 2.5}; } // error: expected int, but this is double

// program: braces are too deep
class A { int[] a = {{1}}; } // error: braces make an array, but int is expected here

// program: braces are too shallow
class A { int[][] a = {1}; } // error: expected int[], but this is int

// program: braces initialise an Object
class A { Object o = {1}; } // error: braces make an array, but Object is expected here

// program: braces are assigned
class A { void f(int[] a) { a = {1}; } } // error: expected an expression, found '{'

// program: brackets after a name belong to that name
class A {
    int a[], b;
    void f() { a = b; } // error: expected int[], but this is int
}

// program: an array class is extended
class A extends int[] {} // error: expected the name of a class, found 'int'
