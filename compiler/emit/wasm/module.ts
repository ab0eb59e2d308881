/**
 * A hot loop on `long`s, as WebAssembly. JavaScript has no 64-bit integer that stays in a register, and spelling out a
 * multiplication on halves takes five times as long as Java does.
 *
 * The loop, and all that it calls, may use only numbers and arrays of them. It runs on copies of those, so it need
 * not report what goes wrong: it traps, the copies are dropped, and JavaScript runs the same iterations again.
 * runtime/core/wasm-loop.ts does the copying.
 */
import type { Class, Definition, Procedure, ScalarType, Variable } from '../../ir/ir.ts';
import type { LoopRequest } from '../js/hot-loop.ts';
import { encodeModule, type Signature, type WasmFunction } from './encoding.ts';
import { Unsupported } from './expressions.ts';
import { compileCallee, compileLoop } from './statements.ts';

export interface LoopModule {
  readonly bytes: Uint8Array;
  /** The shared locals and the globals that it uses, in the order of their slots. */
  readonly variables: readonly Variable[];
  /** It may write to the arrays of these types. */
  readonly storedTypes: ReadonlySet<ScalarType>;
  /** False once a later cell has replaced a method that it calls. */
  isCurrent(): boolean;
}

const REAL: Signature = { parameters: ['f64'], results: ['f64'] };
const TWO_REALS: Signature = { parameters: ['f64', 'f64'], results: ['f64'] };

const IMPORTS = new Map<string, Signature>([
  ['poll', { parameters: [], results: [] }],
  ...'cbrt exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh'
    .split(' ')
    .map((name) => [name, REAL] as const),
  ...'remainder pow atan2 hypot'.split(' ').map((name) => [name, TWO_REALS] as const),
]);

/** More than this is not one loop's work. */
const MOST_CALLEES = 64;

/** What the functions of one module share. */
export class ModuleBuilder {
  readonly variables: Variable[] = [];
  readonly storedTypes = new Set<ScalarType>();
  readonly callees = new Map<Procedure, Definition>();
  computesLongs = false;

  constructor(readonly isInitialized: (type: Class) => boolean) {}

  slotOf(variable: Variable): number {
    if (!this.variables.includes(variable)) this.variables.push(variable);
    return this.variables.indexOf(variable);
  }

  importIndex(name: string): number {
    if (!IMPORTS.has(name)) throw new Unsupported();
    return [...IMPORTS.keys()].indexOf(name);
  }

  functionIndex(procedure: Procedure): number {
    const definition = procedure.definition();
    if (!definition || definition.placedParameters?.size || this.callees.size > MOST_CALLEES)
      throw new Unsupported();
    this.callees.set(procedure, definition);
    return IMPORTS.size + 1 + [...this.callees.keys()].indexOf(procedure);
  }
}

/** Gives nothing if the loop cannot be compiled, or has no arithmetic on `long`s. */
export function compileLoopModule(
  request: LoopRequest,
  isInitialized: (type: Class) => boolean,
): LoopModule | undefined {
  const module = new ModuleBuilder(isInitialized);
  const functions: WasmFunction[] = [];
  try {
    functions.push(compileLoop(module, request));
    // Compiling one callee may add others.
    for (const [procedure, definition] of module.callees)
      functions.push(compileCallee(module, procedure, definition));
  } catch (thrown) {
    // A `RangeError` is a full stack, where the loop itself may have had room enough.
    if (thrown instanceof Unsupported || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
  const { variables, storedTypes, callees, computesLongs } = module;
  const isCurrent = () =>
    [...callees].every(([procedure, definition]) => procedure.definition() === definition);
  return computesLongs
    ? { bytes: encodeModule(IMPORTS, functions), variables, storedTypes, isCurrent }
    : undefined;
}
