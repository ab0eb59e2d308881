import type { Source, Span } from '../../source.ts';
import type { Expression, Initializer } from './expressions.ts';
import type { Pragma } from './pragmas.ts';
import type { Block, BlockStatement } from './statements.ts';
import type { Identifier, NamedType, Node, Type } from './types.ts';

/** `macro` arrives as `inline`. */
export type ModifierName =
  | 'public'
  | 'protected'
  | 'private'
  | 'static'
  | 'final'
  | 'abstract'
  | 'native'
  | 'synchronized'
  | 'transient'
  | 'volatile'
  | 'strictfp'
  | 'inline';

/** The parser rejects a repeated modifier; the checker decides which ones are allowed where. */
export interface Modifier extends Node {
  readonly name: ModifierName;
}

interface Declaration extends Node {
  readonly modifiers: readonly Modifier[];
  /** The doc comment before it, without its delimiters and margin of stars. */
  readonly doc?: string;
}

export interface Declarator extends Node {
  readonly name: Identifier;
  /** The whole type: in `int[] a, b[*,*]`, that of `b` is `int[*,*][]`. */
  readonly type: Type;
  /** All that apply to the variable: those before the declaration, after its type and after this declarator. */
  readonly pragmas: readonly Pragma[];
  readonly initializer?: Initializer;
}

/** Locals, fields and top-level variables. */
export interface VariableDeclaration extends Declaration {
  readonly kind: 'variables';
  readonly declarators: readonly Declarator[];
}

/** A parameter of a method, constructor, template or `catch`, or the variable of `for (T x : a)`. */
export interface Parameter extends Node {
  readonly kind: 'parameter';
  readonly modifiers: readonly Modifier[];
  readonly name: Identifier;
  /** The whole type: for `Object... rest` it is `Object[]`. */
  readonly type: Type;
  /** Only ever set on the last parameter of a method or constructor. */
  readonly variadic: boolean;
  /** Those before it, after its type and after its name. */
  readonly pragmas: readonly Pragma[];
}

/** `type t`, in a template or an inline method. */
export interface TypeParameter extends Node {
  readonly kind: 'typeParameter';
  readonly name: Identifier;
}

export interface MethodDeclaration extends Declaration {
  readonly kind: 'method';
  /** Those before it, and those between its parameters and its body. */
  readonly pragmas: readonly Pragma[];
  /** Keeps the pragmas that follow it. */
  readonly result: Type;
  readonly name: Identifier;
  readonly parameters: readonly (Parameter | TypeParameter)[];
  readonly throws: readonly NamedType[];
  readonly body?: Block;
  /** The span of `@Override`, if it has one. The parser drops Java's other standard annotations. */
  readonly override?: Span;
}

/** `this(…);`, `super(…);` or `outer.super(…);`. The parser accepts it only at the start of a constructor. */
export interface ConstructorCall extends Node {
  readonly target: 'this' | 'super';
  readonly outer?: Expression;
  readonly arguments: readonly Expression[];
}

/** The parser has checked that it is named like its class. */
export interface ConstructorDeclaration extends Declaration {
  readonly kind: 'constructor';
  readonly pragmas: readonly Pragma[];
  readonly name: Identifier;
  readonly parameters: readonly (Parameter | TypeParameter)[];
  readonly throws: readonly NamedType[];
  readonly call?: ConstructorCall;
  /** Without `call`. */
  readonly body: Block;
}

export interface InitializerBlock extends Node {
  readonly kind: 'initializer';
  readonly isStatic: boolean;
  readonly body: Block;
}

export type Member =
  VariableDeclaration | MethodDeclaration | ConstructorDeclaration | InitializerBlock | ClassDeclaration;

export interface ClassBody extends Node {
  readonly members: readonly Member[];
}

export interface ClassDeclaration extends Declaration {
  readonly kind: 'class';
  readonly pragmas: readonly Pragma[];
  readonly isInterface: boolean;
  readonly name: Identifier;
  /** Present for a template. */
  readonly parameters?: readonly (Parameter | TypeParameter)[];
  readonly superclass?: NamedType;
  /** What a class implements, or an interface extends. */
  readonly interfaces: readonly NamedType[];
  readonly body: ClassBody;
}

/** `import a.b.C;` or, with `wildcard`, `import a.b.*;` */
export interface Import extends Node {
  readonly kind: 'import';
  readonly path: readonly Identifier[];
  readonly wildcard: boolean;
}

/** `globalpragmas <$ … $>;`, or bare pragmas at top level that declare processors or precede nothing. */
export interface GlobalPragmas extends Node {
  readonly kind: 'globalPragmas';
  readonly pragmas: readonly Pragma[];
}

/** `%name argument`. `span` covers the line from the `%`; `argument` is the rest of the line, trimmed. */
export interface Magic extends Node {
  readonly kind: 'magic';
  readonly name: string;
  readonly argument: string;
  readonly argumentSpan: Span;
  /** For `%redistribute` and `%case`: what is placed, and how. */
  readonly pragmas?: readonly Pragma[];
  /** For `%redistribute --preview`. */
  readonly isPreview?: boolean;
  /** The name that `%case` gives. */
  readonly title?: string;
  /** For `%load` and `%save`. */
  readonly data?: DataMagic;
}

export interface DataMagic {
  /** Only if `%load` states one. */
  readonly type?: Type;
  /** For `%load`, these are names. */
  readonly arrays: readonly Expression[];
  readonly path: string;
  readonly pathSpan: Span;
  /** As `ArrayFile` takes them. */
  readonly options: string;
  readonly placement: readonly Pragma[];
}

/** A last expression with no semicolon. It may be a call of a `void` method, and only magics can follow it. */
export interface Result extends Node {
  readonly kind: 'result';
  readonly expression: Expression;
}

export type Item = BlockStatement | MethodDeclaration | Import | GlobalPragmas | Magic | Result;

/** A file or a cell. */
export interface CompilationUnit extends Node {
  readonly source: Source;
  readonly package?: readonly Identifier[];
  /** In source order. Stray semicolons are left out. */
  readonly items: readonly Item[];
}
