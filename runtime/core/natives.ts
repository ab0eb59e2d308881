/**
 * Native methods: what the library's TypeScript looks like, and how generated code gets to call it.
 *
 * | In Spar | For a native |
 * |---|---|
 * | the receiver of an instance method | the first argument: a `JavaObject` or `JavaString`, or for `Object` a `SparArray` too |
 * | `boolean` | a boolean |
 * | `char` | its code |
 * | `long` | a bigint |
 * | other numbers | a number |
 * | `complex`, tuples | one argument for each scalar; as a result, an array of them |
 * | a parameter declared `String` | its text; null has already thrown `NullPointerException` |
 * | any other reference | a `Reference`; to use a null one throws `NullPointerException` |
 * | a reference as the result | a `Reference`, or a text, which becomes a new `String` |
 *
 * Numeric results are narrowed to their declared type. A native throws a Java exception as
 * `new Fault('NumberFormatException', message)`: the name is qualified unless the class is in `java.lang`, the class
 * has a constructor that takes a `String`, and an empty message stands for none.
 */
import type { PlaneType } from '../array/element.ts';
import { Fault } from '../fault.ts';
import { joinLong, splitLong } from './long.ts';
import type { JavaString } from './objects.ts';
import { doubleResults, intResults, referenceResults, type Code } from './routine.ts';
import type { Runtime } from './runtime.ts';

export type Native = (...parameters: never[]) => unknown;

/** By `name`, or by `name(int,String)` where overloads need different natives. */
export type NativeMethods = Readonly<Record<string, Native>>;

/** By qualified class name. Each function is called once, when a native of its class first runs. */
export type NativeLibrary = Readonly<Record<string, (runtime: Runtime) => NativeMethods>>;

export interface NativeSignature {
  readonly parameters: readonly PlaneType[];
  readonly textParameters: readonly boolean[];
  readonly results: readonly PlaneType[];
}

const NARROWED: Readonly<Record<Exclude<PlaneType, 'long'>, (value: string) => string>> = {
  boolean: (value) => value,
  byte: (value) => `${value}<<24>>24`,
  short: (value) => `${value}<<16>>16`,
  char: (value) => `${value}&65535`,
  int: (value) => `${value}|0`,
  float: (value) => `Math.fround(${value})`,
  double: (value) => value,
  ref: (value) => `typeof ${value}==='string'?runtime.string(${value}):${value}??null`,
};

function textIn(string: JavaString | null): string {
  if (string === null) throw new Fault('NullPointerException', '');
  return string.text;
}

/** Statements that hand back the native's `result`. Later slots come first, since a split `long` passes through slot 1. */
function returning(results: readonly PlaneType[]): string {
  let slot = 0;
  const steps = results.map((type, k) => {
    const value = results.length === 1 ? 'result' : `result[${k}]`;
    const registers =
      type === 'ref' ? 'references' : type === 'float' || type === 'double' ? 'doubles' : 'ints';
    const target = slot === 0 ? 'const first' : `${registers}[${slot}]`;
    slot += type === 'long' ? 2 : 1;
    if (type !== 'long') return `${target}=${NARROWED[type](value)};`;
    return `${target}=splitLong(${value});ints[${slot - 1}]=Number(${value}>>32n);`;
  });
  return results.length ? `${steps.reverse().join('')}return first;` : '';
}

/** Each native gets an adapter of its own, so that V8 can inline the two together. */
export function bindNative(runtime: Runtime, native: Native, signature: NativeSignature): Code {
  const slots = signature.parameters.map((type, k) => (type === 'long' ? `p${k},h${k}` : `p${k}`));
  const values = signature.parameters.map((type, k) =>
    type === 'long' ? `joinLong(p${k},h${k})` : signature.textParameters[k] ? `textIn(p${k})` : `p${k}`,
  );
  const scope = {
    runtime,
    native,
    joinLong,
    splitLong,
    textIn,
    ints: intResults,
    doubles: doubleResults,
    references: referenceResults,
  };
  const body = `const result=native(${values.join()});${returning(signature.results)}`;
  const source = `'use strict';const {${Object.keys(scope).join()}}=scope;return function(${slots.join()}){${body}}`;
  return new Function('scope', source)(scope) as Code;
}
