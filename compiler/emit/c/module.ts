/** What the functions of one C source share: callees, globals, fields, and the size of a reference. */
import type { HeapLayout } from '../../../runtime/schedule/plan.ts';
import type { Class, Definition, ElementType, Field, Procedure, ScalarType, Variable } from '../../ir/ir.ts';
import { Lifetimes } from './lifetimes.ts';

/** Says what C cannot do. */
export class Untranslatable extends Error {}

const TYPES: Record<ScalarType, string> = {
  boolean: 'uint8_t',
  byte: 'int8_t',
  short: 'int16_t',
  char: 'uint16_t',
  int: 'int32_t',
  long: 'int64_t',
  float: 'float',
  double: 'double',
  ref: 'ref',
};

/** More than this is not one loop's work. */
const MOST_CALLEES = 200;

/** The program around the code. */
export interface Surroundings {
  /** With direct calls where it can, and without code that can only throw. Absent for a native method. */
  definitionOf(procedure: Procedure): Definition | undefined;
  isInitialized(type: Class): boolean;
  /** Whether a parallel loop that is met on the way would have been offered to the runtime. */
  readonly offersLoops: boolean;
}

export class CModule {
  /** The functions of `Math` that come from the JavaScript engine, each with its number of arguments. */
  readonly borrowed = new Map<string, number>();
  readonly callees = new Map<Procedure, string>();
  /** Those that live in the context. */
  readonly globals = new Map<Variable, string>();
  /** The planes that it may write, in arrays that are reached through references. */
  readonly storedTypes = new Set<ScalarType>();
  readonly lifetimes: Lifetimes;
  /** Whether it needs runtime/native/heap.h. */
  needsContext = false;
  private planes = 1;
  private rank = 1;
  private readonly accessedTypes = new Set<ScalarType>();
  private readonly fields: (Field & { isAssigned: boolean })[] = [];
  private namesMade = 0;

  constructor(readonly surroundings: Surroundings) {
    this.lifetimes = new Lifetimes((procedure) => surroundings.definitionOf(procedure));
  }

  get layout(): HeapLayout {
    const { planes, rank, fields } = this;
    return {
      planes,
      rank,
      fields,
      accessedTypes: [...this.accessedTypes],
      storedTypes: [...this.storedTypes],
    };
  }

  fresh(prefix: string): string {
    return `${prefix}${this.namesMade++}`;
  }

  type(type: ScalarType): string {
    this.needsContext ||= type === 'ref';
    return TYPES[type];
  }

  global(variable: Variable): string {
    this.needsContext = true;
    if (!this.globals.has(variable)) this.globals.set(variable, this.fresh('g'));
    return `c->${this.globals.get(variable)}`;
  }

  callee(procedure: Procedure): string {
    this.needsContext = true;
    if (!this.callees.has(procedure)) this.callees.set(procedure, this.fresh('f'));
    if (this.callees.size > MOST_CALLEES) throw new Untranslatable('it calls too many methods');
    return this.callees.get(procedure)!;
  }

  /** One structure has all fields, so classes that have a field of the same key and type share its place. */
  field({ key, type }: Field, isAssigned: boolean): string {
    let at = this.fields.findIndex((each) => each.key === key && each.type === type);
    if (at < 0) at = this.fields.push({ key, type, isAssigned }) - 1;
    this.fields[at].isAssigned ||= isAssigned;
    return `m${at}`;
  }

  /** Makes references large enough for such an array. */
  admit(rank: number, element?: ElementType): void {
    this.rank = Math.max(this.rank, rank);
    this.planes = Math.max(this.planes, element?.planes.length ?? 1);
    for (const type of element?.planes ?? []) this.accessedTypes.add(type);
  }

  /** Declares the borrowed functions, from the inputs that start at `first`. */
  borrowing(inputs: string, first: number): string {
    const declarations = Array.from(this.borrowed, ([name, arity], k) => {
      const parameters = Array<string>(arity).fill('double').join();
      return `double (*const math_${name})(${parameters})=(void *)(intptr_t)${inputs}[${first + k}].l;\n`;
    });
    return declarations.join('');
  }

  /** What comes before the functions. Call it when they have all been written. */
  prelude(): string {
    const members = this.fields.map(({ type }, k) => `_Alignas(8) ${TYPES[type]} m${k};`);
    const globals = Array.from(this.globals, ([{ type }, name]) => `${TYPES[type]} ${name};`);
    return `#define PLANES ${this.planes}\n#define RANK ${this.rank}\n#include "heap.h"
typedef struct{${members.join('') || 'char none;'}}object;
typedef struct{spar_thread thread;const spar_value *borrowed;${globals.join('')}}context;\n`;
  }
}
