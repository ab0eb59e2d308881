// program: an int literal is out of range
class A {
    int least = -2147483648;
    int x = 2147483648; // error: the number 2147483648 is too large for an int
}

// program: the least int is a literal only directly after a minus
class A { int x = -(2147483648); } // error: the number 2147483648 is too large for an int

// program: a long literal is out of range
class A { long x = 9223372036854775808L; } // error: the number 9223372036854775808 is too large for a long

// program: a hexadecimal int has more than 32 bits
class A {
    int all = 0xFFFFFFFF;
    int x = 0x100000000; // error: the number 0x100000000 is too large for an int
}

// program: an octal literal has the digit 9
class A { int x = 019; } // error: malformed number '019'

// program: a hexadecimal literal has no digits
class A { int x = 0x; } // error: malformed number '0x'

// program: a float literal is too large
class A { float x = 3.5e38f; } // error: the number 3.5e38f is too large for a float

// program: a float literal is too small
class A { float x = 1e-46f; } // error: the number 1e-46f is too small for a float

// program: a double literal is too large
class A { double x = 1e309; } // error: the number 1e309 is too large for a double

// program: a double literal is too small
class A { double x = 1e-325; } // error: the number 1e-325 is too small for a double

// program: an exponent has no digits
class A { double x = 1e+; } // error: malformed number '1e+'

// program: an underscore ends a number
class A { int x = 1_000_; } // error: malformed number '1_000_'

// program: a character literal is empty
class A { char c = ''; } // error: a character literal holds exactly one character

// program: a character literal has two characters
class A { char c = 'ab'; } // error: a character literal holds exactly one character

// program: an escape is unknown
class A { String s = "\q"; } // error: unknown escape sequence '\q'

// program: a Unicode escape is too short
class A { String s = "\u12"; } // error: 

// program: a string does not end on its line
class A {
    String s = "open; // error: this string is not closed on its line
}

// program: a keyword is used as a name
class A { int class1, native; } // error: expected a name, found 'native'

// program: goto is reserved
class A { int goto; } // error: expected a name, found 'goto'

// program: a character is not part of the language
class A { int x = 1 # 2; } // error: unexpected character '#'
