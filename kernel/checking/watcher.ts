/** Hears of all that instrumented code does, and passes each access to the parallel loops that are running. */
import type { Span } from '../../compiler/source.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { forEachAccess, rounds, type Operation } from '../../runtime/collective/operation.ts';
import { joinLong, splitLong } from '../../runtime/core/long.ts';
import type { Native, NativeLibrary } from '../../runtime/core/natives.ts';
import { isArray, type JavaObject, type Reference } from '../../runtime/core/objects.ts';
import { intResults } from '../../runtime/core/routine.ts';
import type { Runtime } from '../../runtime/core/runtime.ts';
import { viewMakers } from '../../runtime/core/views.ts';
import { unravel } from '../../runtime/layout/integer.ts';
import { arraycopy } from '../../runtime/library/natives/arraycopy.ts';
import { collectiveNatives } from '../../runtime/library/natives/collectives.ts';
import { NATIVES } from '../../runtime/library/natives/index.ts';
import { fieldValue, forEachReference, type Holder } from '../workspace/trial/heap.ts';
import { Probes, SIZE, type Probe } from './probes.ts';
import { Level, LoopFacts, RunningLoop, Shadow, type Conflict } from './running-loop.ts';

/** A level is replaced well before its stamps overflow. */
const MOST_STAMPS = 2 ** 30;
/** So many iterations take seconds to watch. */
const LONG_WATCH = 10_000_000;

/** What is known of a variable, an object or an array. */
interface Dossier {
  readonly holder: object;
  /** The clock when an iteration made it, or else 0. */
  readonly born: number;
  /** By key, and then by depth. */
  shadows?: Map<Probe['key'], Shadow[]>;
}

/** Gives a value back to generated code, with the high half if it is a `long`. */
function passed(value: unknown, high: number | undefined): unknown {
  if (high !== undefined) intResults[1] = high;
  return value;
}

function reachableFrom(roots: readonly Holder[]): Set<object> {
  const reached = new Set(roots);
  for (const holder of reached) forEachReference(holder, (inner) => reached.add(inner));
  return reached;
}

export class Watcher {
  readonly probes = new Probes();
  readonly facts = new Map<Span, LoopFacts>();
  /** The first call of `Collectives.reduce` whose result rounds by the layout. */
  roundingCall: Span | undefined;
  private readonly running: RunningLoop[] = [];
  private readonly levels: Level[] = [];
  /** The loops below this depth do not see the running code. */
  private floor = 0;
  private readonly floors: number[] = [];
  /** Counts iterations at all depths. */
  private clock = 0;
  /** The user's last call into the library. */
  private caller = 0;
  private readonly dossiers = new WeakMap<object, Dossier>();
  /** What each probe reached last, which it will mostly reach again. */
  private readonly recent: { dossier: Dossier; shadows: Shadow[] }[] = [];
  private readonly nativeProbes = new Map<string, Probe>();

  constructor(
    private readonly report: (conflict: Conflict) => void,
    private readonly onLongWatch: () => void,
  ) {}

  /** The running loops do something that the world outside can see, or read its clock. */
  noteOutside(readsClock: boolean): void {
    for (const { facts } of this.running) {
      if (readsClock) facts.readsClock = true;
      else facts.isOrderVisible = facts.reachesOutside = true;
    }
  }

  /** For the code of instrument.ts. The last two stand in for intrinsics. */
  helpers(runtime: () => Runtime): Record<string, unknown> {
    const { running, probes } = this;
    const { accesses } = probes;
    const hide = () => void (this.floors.push(this.floor), (this.floor = running.length));
    return {
      ...viewMakers({
        get machine() {
          return runtime().machine;
        },
        read: (array, index) =>
          this.touchElement(this.nativeProbe(0, array.element.planes[0], false), array, array.linear(index)),
      }),
      hide,
      hideDrawing: () => (this.noteOutside(true), hide()),
      reveal: () => void (this.floor = this.floors.pop()!),
      beginLoop: (id: number, ...covered: (number | Reference)[]) => this.beginLoop(id, covered),
      beginIteration: (...indices: number[]) => {
        running[running.length - 1].beginIteration(indices, ++this.clock);
        if (this.clock === LONG_WATCH) this.onLongWatch();
      },
      endIteration: () => running[running.length - 1].endIteration(),
      endLoop: () => running.pop()!.end(),
      calling: (id: number, value: unknown, high?: number) => ((this.caller = id), passed(value, high)),
      made: (holder: Holder) => {
        if (running.length > 0) this.dossiers.set(holder, { holder, born: this.clock, shadows: undefined });
        return holder;
      },
      readVariable: (id: number, value: unknown, high?: number) => {
        this.touch(accesses[id], accesses[id].variable!, 0, 1);
        return passed(value, high);
      },
      assignedVariable: (id: number, value: unknown, high?: number) =>
        this.touch(
          accesses[id],
          accesses[id].variable!,
          0,
          1,
          high === undefined ? value : joinLong(value as number, high),
        ),
      readField: (id: number, holder: Reference) => (
        holder && this.touch(accesses[id], holder, 0, 1),
        holder
      ),
      storedField: (id: number, holder: JavaObject) => {
        const { key, type } = accesses[id];
        if (running.length > 0)
          this.touch(accesses[id], holder, 0, 1, fieldValue(holder, { key: key as string, type }));
      },
      loadElement: (id: number, array: SparArray, ...index: number[]) => {
        array.checkIndex(index);
        const value = this.touchElement(accesses[id], array, array.linear(index));
        const { type } = accesses[id];
        return type === 'long' ? splitLong(value as bigint) : type === 'boolean' ? value !== 0 : value;
      },
      storedElement: (id: number, array: SparArray, ...index: number[]) =>
        void (running.length > 0 && this.touchElement(accesses[id], array, array.linear(index))),
      clone: (array: SparArray) => (this.touchAll(array), runtime().clone(array)),
      setSize: (array: SparArray, ...shape: number[]) => {
        runtime().machine.resize(array, shape);
        this.touch(this.nativeProbe(SIZE, 'int', true), array, 0, 1, array.length);
      },
    };
  }

  /** The library, with the natives that reach elements, fields and identities watched too. */
  natives(): NativeLibrary {
    const hashing = (runtime: Runtime, native: Native) => (holder: Reference) => {
      if (holder && !runtime.hashes.has(holder)) this.noteOutside(true);
      return native(holder as never);
    };
    return {
      ...NATIVES,
      ...collectiveNatives((operation) => this.touchOperation(operation)),
      'java.lang.Object': (runtime) => {
        const methods = NATIVES['java.lang.Object'](runtime);
        const shallowCopy = (original: Holder) => (this.touchAll(original), runtime.clone(original));
        return { ...methods, shallowCopy, hashCode: hashing(runtime, methods.hashCode) };
      },
      'java.lang.System': (runtime) => {
        const methods = NATIVES['java.lang.System'](runtime);
        return {
          ...methods,
          identityHashCode: hashing(runtime, methods.identityHashCode),
          arraycopy: (source: SparArray, from: number, target: SparArray, to: number, count: number) => {
            arraycopy(runtime, source, from, target, to, count);
            this.touchElements(source, from, count, false);
            this.touchElements(target, to, count, true);
          },
        };
      },
    };
  }

  private beginLoop(id: number, covered: readonly (number | Reference)[]): void {
    const { running, levels, facts } = this;
    const [loop, probes, depth] = [this.probes.loops[id], this.probes.accesses, running.length];
    if (!facts.has(loop.span)) facts.set(loop.span, new LoopFacts());
    if (!levels[depth] || levels[depth].stamps > MOST_STAMPS) levels[depth] = new Level();
    let reached: Set<object> | undefined;
    const covers = (holder: object, { variable, key }: Probe) =>
      variable
        ? loop.dependsOn!.includes(variable)
        : covered.some((named) => typeof named === 'number' && probes[named].key === key) ||
          (reached ??= reachableFrom(
            covered.filter((named) => typeof named === 'object' && named !== null),
          )).has(holder);
    running.push(
      new RunningLoop(loop, facts.get(loop.span)!, levels[depth], { probes, covers, report: this.report }),
    );
  }

  private nativeProbe(key: Probe['key'], type: Probe['type'], writes: boolean): Probe {
    const name = `${key} ${type} ${writes}`;
    if (!this.nativeProbes.has(name))
      this.nativeProbes.set(name, this.probes.add({ span: undefined, type, writes, key }));
    return this.nativeProbes.get(name)!;
  }

  private touchOperation(operation: Operation): void {
    if (rounds(operation)) this.roundingCall ??= this.probes.accesses[this.caller].span;
    if (this.running.length > 0)
      forEachAccess(operation, (array, index, writes) =>
        this.touchElements(array, array.linear(index), 1, writes),
      );
  }

  private touchAll(holder: Holder): void {
    if (isArray(holder)) return this.touchElements(holder, 0, holder.length, false);
    for (const { key, type } of holder.javaClass.description.fields())
      this.touch(this.nativeProbe(key, type, false), holder, 0, 1);
  }

  private touchElements(array: SparArray, start: number, count: number, writes: boolean): void {
    for (const [plane, type] of this.running.length > 0 ? array.element.planes.entries() : []) {
      const probe = this.nativeProbe(plane, type, writes);
      for (let k = start; k < start + count; k++) this.touchElement(probe, array, k);
    }
  }

  /** Gives the element. */
  private touchElement(probe: Probe, array: SparArray, position: number): unknown {
    if (array.view) {
      const { base } = array.view;
      return this.touchElement(
        probe,
        base,
        base.linear(array.view.locate(unravel(position, array.shape, []))),
      );
    }
    const value = array.planes[probe.key as number][position];
    this.touch(probe, array, position, array.length, value);
    return value;
  }

  private touch(probe: Probe, holder: object, position: number, size: number, value?: unknown): void {
    const { running } = this;
    if (running.length === this.floor) return;
    let recent = this.recent[probe.id];
    if (recent?.dossier.holder !== holder) {
      let dossier = this.dossiers.get(holder);
      if (!dossier) this.dossiers.set(holder, (dossier = { holder, born: 0, shadows: undefined }));
      if (dossier.born >= running[running.length - 1].began && dossier.born > 0) return;
      let shadows = (dossier.shadows ??= new Map()).get(probe.key);
      if (!shadows) dossier.shadows.set(probe.key, (shadows = []));
      this.recent[probe.id] = recent = { dossier, shadows };
    }
    const { dossier, shadows } = recent;
    const lowest = probe.reach === undefined ? this.floor : running.length - probe.reach;
    const blamed = probe.span ? probe.id : this.caller;
    for (let depth = running.length - 1; depth >= lowest; depth--) {
      const loop = running[depth];
      if (loop.now === 0) continue;
      if (dossier.born >= loop.began) return;
      let shadow = shadows[depth];
      if (shadow?.level !== loop.level || shadow.size < size)
        shadows[depth] = shadow = new Shadow(loop.level, holder, size);
      loop.access(shadow, position, probe, blamed, value);
    }
  }
}
