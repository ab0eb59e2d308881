/**
 * The calling convention of generated code.
 *
 * A receiver is the first argument. A `long` takes two slots, its low and then its high half, each an `int`; every
 * other scalar takes one. The first slot of the results is returned, and slot `k` after it is left in element `k`
 * of the register file for its type.
 */
export type Code = (...slots: unknown[]) => unknown;

const REGISTERS = 1 << 16;

/** Booleans, `int` and narrower types, and the halves of a `long`. */
export const intResults = new Int32Array(REGISTERS);
export const doubleResults = new Float64Array(REGISTERS);
export const referenceResults: unknown[] = [];

const HEADROOM = new Array<number>(16_000).fill(0);

/**
 * Overflows the stack now if it is nearly full, so that it will not do so half way through the compiler or a
 * static initialiser, which could not start again.
 */
export function ensureHeadroom(): void {
  Math.max(...HEADROOM);
}

/** A procedure that is compiled when it is first called: `(routine.code ?? routine.load())(…)`. */
export class Routine {
  code: Code | undefined = undefined;

  constructor(private readonly compile: () => Code) {}

  load(): Code {
    if (this.code) return this.code;
    ensureHeadroom();
    return (this.code = this.compile());
  }

  /** The next call compiles it again. */
  forget(): void {
    this.code = undefined;
  }
}
