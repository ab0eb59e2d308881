/** Finds out by enumeration what closed forms cannot tell: where guarded and indirect accesses go. */
import { pollStop, Interruption } from '../fault.ts';
import { product, ravel } from '../layout/integer.ts';
import type { Layout, Part } from '../layout/layout.ts';
import type { Dependences } from './dependence.ts';
import { Obstacle, type Access, type Nest, type Operand } from './nest.ts';
import { ON_REFERENCE, type PlanCode, type Slot, type TraceListener } from './plan.ts';
import type { Reach } from './reach.ts';
import { Touches } from './touches.ts';

const SEVERAL = -1;
/** Iterations are told apart by `int` stamps. */
const MOST_STAMPS = 2 ** 31 - 1;

/** Serves the building of one schedule, and remembers what that schedule then depends on. */
export class Inspector {
  /** The invariants whose values, or whose elements, were looked at. */
  readonly inputsRead = new Set<Slot>();
  /** Whether anything was looked at whose changes cannot be noticed. */
  isVolatile = false;
  private readonly verdicts = new Map<Operand, boolean>();

  constructor(
    private readonly nest: Nest,
    private readonly dependences: Dependences,
    private readonly code: PlanCode,
    private readonly stop: Int32Array,
  ) {}

  /** For each access, its reach on each worker. Throws an `Obstacle`. */
  reaches(accesses: readonly Access[], work: Layout, workers: readonly Part[]): (Reach | undefined)[][] {
    const positions: number[] = [];
    for (const [k, { owner }] of workers.entries()) positions[owner] = k;
    const found: Touches[][] = [];
    for (const { id } of accesses) found[id] = [];
    let worker = 0;
    this.trace(
      accesses.map(({ id }) => id),
      (iteration) => (worker = positions[work.ownerOf(iteration)]),
      (id, index) =>
        (found[id][worker] ??= new Touches(this.nest.accesses[id], workers[worker], work)).add(index),
    );
    return accesses.map(({ id }) =>
      workers.map((_, k) => {
        pollStop(this.stop);
        return found[id][k]?.reach();
      }),
    );
  }

  /** How often each worker makes an access. Throws an `Obstacle`. */
  timesOf({ id }: Access, work: Layout, workers: readonly Part[]): number[] {
    const times = new Float64Array(work.processors);
    let worker = 0;
    this.trace(
      [id],
      (iteration) => (worker = work.ownerOf(iteration)),
      () => void times[worker]++,
    );
    return workers.map(({ owner }) => times[owner]);
  }

  /** The values of one subscript, for each value of the index of the nest that it is a function of. */
  tabulate(reference: number, dimension: number, range: number): Int32Array {
    const values = new Int32Array(this.nest.counts[range]);
    let at = 0;
    this.trace(
      [reference],
      (iteration) => (at = iteration[range]),
      (_, index) => (values[at] = index[dimension]),
    );
    return values;
  }

  /** Whether no element of an array is written by one iteration and reached by another. */
  isConflictFree(operand: Operand): boolean {
    if (!this.verdicts.has(operand)) {
      // The test itself may look at the array: old values that show no conflict are the right ones.
      this.verdicts.set(operand, true);
      this.verdicts.set(operand, product(this.nest.counts) < MOST_STAMPS && !this.findsConflict(operand));
    }
    return this.verdicts.get(operand)!;
  }

  private findsConflict(operand: Operand): boolean {
    const { shape } = operand.geometry.layout;
    const [writers, readers] = [0, 1].map(() => new Int32Array(product(shape)));
    const { accesses } = this.nest;
    const conflict = new Obstacle('', false);
    let stamp = 0;
    const touch = (id: number, index: readonly number[]) => {
      const at = ravel(index, shape);
      const isFirstReader = readers[at] === 0 || readers[at] === stamp;
      if (writers[at] !== 0 && writers[at] !== stamp) throw conflict;
      if (!accesses[id].reference.writes) readers[at] = isFirstReader ? stamp : SEVERAL;
      else if (isFirstReader) writers[at] = stamp;
      else throw conflict;
    };
    const involved = accesses.filter((a) => a.operand === operand && this.dependences.entangled.has(a));
    try {
      this.trace(
        involved.map(({ id }) => id),
        () => stamp++,
        touch,
      );
      return false;
    } catch (error) {
      if (error instanceof Obstacle) return true;
      throw error;
    }
  }

  /** Whether a load gives the same before the loop as in it. */
  private isSteady(load: Access): boolean {
    if (!this.dependences.entangled.has(load)) return true;
    if (load.afterStore) return false;
    return !this.dependences.conflicts.has(load.operand) || this.isConflictFree(load.operand);
  }

  /** Shows each iteration, counted from 0, and what these references reach in it. Throws an `Obstacle`. */
  trace(
    references: readonly number[],
    onIteration: (iteration: readonly number[]) => void,
    onTouch: TraceListener['touch'],
  ): void {
    const { accesses, domains, invariants, plan } = this.nest;
    const tracer = this.code.tracer(references);
    if (!tracer?.references.every((id) => this.isSteady(accesses[id]))) {
      const isParallel =
        plan.snapshot || [...this.dependences.conflicts.values()].every(({ combine }) => combine);
      throw new Obstacle('what $0 reaches depends on what the loop computes', isParallel, references);
    }
    this.isVolatile ||= tracer.isVolatile;
    for (const slot of tracer.inputs) this.inputsRead.add(slot);
    const iteration = domains.map(() => 0);
    const shapes = accesses.map(({ operand }) => operand.geometry.layout.shape);
    try {
      tracer.run(invariants, {
        iteration: (indices) => {
          pollStop(this.stop);
          for (let d = 0; d < domains.length; d++)
            iteration[d] = (indices[d] - domains[d].low) / domains[d].step;
          onIteration(iteration);
        },
        touch(id, index) {
          const shape = id === ON_REFERENCE ? [] : shapes[id];
          for (let d = 0; d < shape.length; d++) {
            if (index[d] >>> 0 >= shape[d]) throw new Obstacle('$0 goes out of bounds', false, [id]);
          }
          onTouch(id, index);
        },
      });
    } catch (error) {
      if (error instanceof Obstacle || error instanceof Interruption) throw error;
      throw new Obstacle('an iteration throws an exception', false);
    }
  }
}
