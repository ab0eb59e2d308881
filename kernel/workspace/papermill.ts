// Papermill has no translator for Spar, and no way to be given one from outside Python. With `-l .net-csharp` it
// injects a cell of `var` declarations, which is Spar but for what is mended here.
import { typeName } from '../../compiler/check/types.ts';
import type { Evaluator } from './evaluator.ts';

const INJECTED_CELL = /^\/\/ Parameters\n(?:var \S+ = .*;\n)+$/;
const DECLARATION = /^var (\S+) = (.*);$/gm;
const STRING_OR_LIST = /"(?:[^"\\]|\\.)*"|new \[\] /g;

/** Python's `\xe9` and `\U0001f600`. */
function withJavaEscapes(literal: string): string {
  return literal.replace(/\\(?:x(\w{2})|U(\w{8})|.)/g, (escape, byte?: string, wide?: string) => {
    const digits = byte ?? wide;
    return digits ? JSON.stringify(String.fromCodePoint(parseInt(digits, 16))).slice(1, -1) : escape;
  });
}

/** Any other cell stays as it is. A parameter keeps its declared type, or `-p step 1` would make an `int` of a `double`. */
export function withParameterTypes({ compiler }: Evaluator, code: string): string {
  if (!INJECTED_CELL.test(code)) return code;
  return code.replace(DECLARATION, (_, name: string, given: string) => {
    const declared = compiler.checker.declarationOf(name);
    const type = declared ? `${declared.isFinal ? 'final ' : ''}${typeName(declared.symbol().type)}` : 'var';
    const value = given.replace(STRING_OR_LIST, (part) => (part[0] === '"' ? withJavaEscapes(part) : ''));
    const isFloat = /^(final )?float$/.test(type) && /^-?\d/.test(value);
    return `${type} ${name} = ${value}${isFloat ? 'f' : ''};`;
  });
}
