/** Finds out by enumeration what closed forms cannot tell: where guarded and indirect accesses go. */
import { pollStop, Interruption } from '../fault.ts';
import { IndexSet } from '../layout/index-set.ts';
import { product, ravel, unravel } from '../layout/integer.ts';
import type { Layout, Part } from '../layout/layout.ts';
import type { Dependences } from './dependence.ts';
import { Obstacle, type Access, type Nest, type Operand } from './nest.ts';
import type { PlanCode, Slot, TraceListener } from './plan.ts';
import { boundsOf, type Reach } from './reach.ts';

/** Row-major positions, which are sorted and made distinct whenever they outgrow their room. */
class Positions {
  times = 0;
  private list = new Int32Array(16);
  private length = 0;

  add(position: number): void {
    this.times++;
    if (this.length === this.list.length) this.compact();
    this.list[this.length++] = position;
  }

  distinct(): Int32Array {
    const sorted = this.list.subarray(0, this.length).sort();
    let kept = 0;
    for (let k = 0; k < sorted.length; k++)
      if (k === 0 || sorted[k] !== sorted[k - 1]) sorted[kept++] = sorted[k];
    return sorted.slice(0, (this.length = kept));
  }

  private compact(): void {
    const distinct = this.distinct();
    this.list = new Int32Array(16 + 4 * distinct.length);
    this.list.set(distinct);
  }
}

function reachOf(access: Access, worker: Part, byOwner: ReadonlyMap<number, Positions>): Reach {
  const { shape } = access.operand.geometry.layout;
  const shares = [...byOwner]
    .sort(([a], [b]) => a - b)
    .map(([owner, positions]) => ({ owner, elements: positions.distinct(), times: positions.times }));
  const [index, lowest, highest] = [0, Infinity, -1].map((value) => shape.map(() => value));
  for (const { elements } of shares) {
    for (const position of elements) {
      unravel(position, shape, index);
      for (let d = 0; d < shape.length; d++) {
        lowest[d] = Math.min(lowest[d], index[d]);
        highest[d] = Math.max(highest[d], index[d]);
      }
    }
  }
  const bounds = boundsOf(access, worker.region)!.map((set, d) =>
    access.subscripts[d].kind === 'affine' ? set : IndexSet.interval(lowest[d], highest[d] + 1),
  );
  return { bounds, shares };
}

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
    const found: Map<number, Positions>[][] = [];
    for (const { id } of accesses) found[id] = [];
    let worker = 0;
    this.trace(
      accesses.map(({ id }) => id),
      (iteration) => (worker = work.ownerOf(iteration)),
      (id, index) => {
        const { layout } = this.nest.accesses[id].operand.geometry;
        const byOwner = (found[id][worker] ??= new Map());
        const owner = layout.ownerOf(index);
        let positions = byOwner.get(owner);
        if (!positions) byOwner.set(owner, (positions = new Positions()));
        positions.add(ravel(index, layout.shape));
      },
    );
    return accesses.map((access) =>
      workers.map(
        (part) => found[access.id][part.owner] && reachOf(access, part, found[access.id][part.owner]),
      ),
    );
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

  private trace(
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
    try {
      tracer.run(invariants, {
        iteration: (indices) => {
          pollStop(this.stop);
          for (let d = 0; d < domains.length; d++)
            iteration[d] = (indices[d] - domains[d].low) / domains[d].step;
          onIteration(iteration);
        },
        touch(id, index) {
          const shape = accesses[id]?.operand.geometry.layout.shape ?? [];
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
