/** Follows a cell once, without building a schedule, to learn which parallel loops reach which arrays, and how often. */
import { siteOf } from '../../compiler/emit/js/sites.ts';
import type { NewArray } from '../../compiler/ir/ir.ts';
import { spanText, type Source } from '../../compiler/source.ts';
import { elementBytes } from '../../runtime/array/element.ts';
import { Geometry } from '../../runtime/array/geometry.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { anchorsOf } from '../../runtime/layout/alignment.ts';
import { sum, upTo } from '../../runtime/layout/integer.ts';
import { Layout } from '../../runtime/layout/layout.ts';
import type { Placement } from '../../runtime/layout/placement.ts';
import type { ProcessorSet } from '../../runtime/layout/processors.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import type { Settings } from '../../runtime/settings.ts';
import { isPlacedLoop } from '../../runtime/schedule/decision.ts';
import { findDependences, type Dependences } from '../../runtime/schedule/dependence.ts';
import { bindNest, Obstacle, type Nest, type Operand } from '../../runtime/schedule/nest.ts';
import type { PlannedLoop } from '../../runtime/schedule/plan.ts';
import { countIterations } from '../../runtime/schedule/preparation.ts';
import type { Interpreter } from '../explain/interpreter/interpreter.ts';
import type { LoopStart, Observer } from '../explain/observer.ts';
import type { Prediction } from '../explain/prediction.ts';
import { Phantom } from '../explain/state/phantom.ts';
import { Workload } from './workload.ts';

/** Of a loop whose runs differ, as in an elimination, so many stand for all. */
const MOST_RUNS_KEPT = 8;

/** A live array, or all those that one `new` makes. */
export interface Subject {
  readonly id: number;
  name: string;
  readonly shape: readonly number[];
  readonly elementBytes: number;
  /** As things stand. Undefined if it is unplaced. */
  readonly placement: Placement | undefined;
  readonly live?: SparArray;
  readonly made?: { readonly site: Site; readonly node: NewArray };
  /** Why no advice can be given for it. */
  obstacle?: string;
}

/** One run of a loop, which stands for `times` of them. */
export interface Run extends LoopStart {
  readonly nest: Nest;
  readonly dependences: Dependences;
  readonly workload: Workload;
  /** For each reference. */
  readonly subjects: readonly Subject[];
  readonly times: number;
  /** For each reference, the share of the runs that cannot reuse what the one before them fetched. */
  readonly freshness: readonly number[];
}

export interface Survey {
  /** In the order of their first use. */
  readonly subjects: readonly Subject[];
  /** Also those that no parallel loop reaches. */
  readonly made: readonly Subject[];
  readonly runs: readonly Run[];
  /** For each loop, the invariants of each of its distinct runs. */
  readonly histories: ReadonlyMap<PlannedLoop, readonly (readonly unknown[])[]>;
  /** Whether no parallel loop has a placed array or a pragma, and each run is among `runs`. Such loops move nothing. */
  readonly isUnplaced: boolean;
  /** As the cell leaves them. */
  readonly processors: ProcessorSet;
  readonly settings: Settings;
  readonly prediction: Prediction;
}

interface Sighting {
  readonly start: LoopStart;
  readonly subjects: readonly Subject[];
  readonly times: { count: number };
  readonly fresh: readonly { count: number }[];
  readonly versions: string[];
}

/** The variable to which the source assigns a `new`. */
function assignedName({ span }: NewArray): string | undefined {
  const before = span.source.text.slice(Math.max(0, span.start - 400), span.start);
  const bare = before.replace(/<\$[^$]*\$>/g, '');
  return /([\p{L}_$][\p{L}\p{N}_$]*)\s*(?:\[[\s*,^\d]*\]\s*)?=\s*$/u.exec(bare)?.[1];
}

function bind({ start, subjects, times, fresh }: Sighting, weight: number): Run[] {
  const { loop, invariants } = start;
  const operands = new Map<unknown, Operand>();
  for (const [id, { array: slot }] of loop.plan.references.entries()) {
    const geometry = new Geometry(Layout.replicated(subjects[id].shape, 1));
    const array = invariants[slot] as SparArray;
    if (!operands.has(array)) operands.set(array, { slot, element: array.element, geometry });
  }
  try {
    const byReference = loop.plan.references.map(({ array }) => operands.get(invariants[array])!);
    const nest = bindNest(loop.plan, invariants, byReference);
    const [dependences, workload] = [findDependences(nest), new Workload(start)];
    const freshness = fresh.map(({ count }) => count / times.count);
    return [{ ...start, nest, dependences, workload, subjects, times: weight, freshness }];
  } catch (error) {
    if (error instanceof Obstacle) return [];
    throw error;
  }
}

/** Runs on the same arrays are cut into stretches, for each of which the one in the middle stands. */
function sampled(sightings: readonly Sighting[]): Run[] {
  const parts = Math.min(sightings.length, MOST_RUNS_KEPT);
  return upTo(parts).flatMap((k) => {
    const [low, high] = [k, k + 1].map((bound) => Math.floor((bound * sightings.length) / parts));
    const stretch = sightings.slice(low, high);
    return bind(stretch[stretch.length >> 1], sum(stretch.map(({ times }) => times.count)));
  });
}

export class Surveyor implements Observer {
  private interpreter!: Interpreter;
  private readonly subjects: Subject[] = [];
  private readonly byArray = new Map<SparArray, Subject>();
  private readonly bySite = new Map<Site, Subject>();
  private readonly others = new Map<string, Subject>();
  /** By loop, then by the arrays, then by the numbers. */
  private readonly sightings = new Map<PlannedLoop, Map<string, Map<string, Sighting>>>();
  private nextId = 0;
  private hasPlacedLoop = false;

  /** `named` has the live arrays that a top-level variable holds. */
  constructor(
    private readonly named: ReadonlyMap<string, SparArray>,
    private readonly cell: Source,
    readonly plans: Observer['plans'],
  ) {}

  begin(interpreter: Interpreter): void {
    this.interpreter = interpreter;
    interpreter.model.runner.hasPlacedArrays = true;
    for (const [name, live] of this.named) {
      const array = interpreter.memory.mirror(live) as Phantom;
      if (!this.byArray.has(array)) this.byArray.set(array, { ...this.describe(array), name, live });
    }
  }

  created(node: NewArray, array: Phantom): void {
    const site = siteOf(node.span);
    const known = this.bySite.get(site);
    if (known && `${known.shape}` === `${array.shape}` && known.made!.node.element.name === node.element.name)
      return void this.byArray.set(array, known);
    const subject: Subject = {
      ...this.describe(array),
      name: assignedName(node) ?? '',
      made: { site, node },
    };
    if (known) known.obstacle = subject.obstacle = 'its new makes arrays of several shapes';
    else this.bySite.set(site, subject);
    if (!node.placement && !/^(new\b|\{|%load\b)/.test(spanText(node.span)))
      subject.obstacle = 'it is a copy';
    if (node.span.source !== this.cell) subject.obstacle = 'its new is not in this cell';
    this.byArray.set(array, subject);
  }

  takesOver(start: LoopStart): boolean {
    const { loop, invariants } = start;
    const { plan, sites } = loop;
    const arrays = plan.references.map(({ array }) => invariants[array] as Phantom);
    if (
      !(countIterations(plan, invariants) > 0) ||
      !arrays.every((array) => array instanceof Phantom && !array.view)
    )
      return false;
    this.hasPlacedLoop ||= isPlacedLoop(this.interpreter.model, plan, arrays);
    const subjects = arrays.map((array, id) => this.subjectOf(array, sites.references[id]));
    const byArrays = entryOf(this.sightings, loop, () => new Map<string, Map<string, Sighting>>());
    const byNumbers = entryOf(
      byArrays,
      subjects.map(({ id }) => id).join(),
      () => new Map<string, Sighting>(),
    );
    const { findings } = this.interpreter;
    const sighting = entryOf(byNumbers, plan.numbers.map((slot) => invariants[slot]).join(), () => {
      const [times, fresh] = [findings.newCounter(), arrays.map(() => findings.newCounter())];
      return { start, subjects, times, fresh, versions: [] as string[] };
    });
    sighting.times.count++;
    for (const [id, array] of arrays.entries()) {
      const version = `${array.serial}@${array.watch()}`;
      if (sighting.versions[id] !== version) sighting.fresh[id].count++;
      sighting.versions[id] = version;
    }
    return true;
  }

  result(prediction: Prediction): Survey {
    const groups = Array.from(this.sightings, ([loop, byArrays]) => ({
      loop,
      sightings: Array.from(byArrays.values(), (byNumbers) => [...byNumbers.values()]),
    }));
    const runs = groups.flatMap(({ sightings }) => sightings.flatMap(sampled));
    const placements = Array.from(this.byArray.values(), ({ placement }) => placement ?? []).flat();
    const anchors = new Set(placements.flatMap(anchorsOf).map(({ serial }) => serial));
    for (const [{ serial }, subject] of this.byArray)
      if (anchors.has(serial)) subject.obstacle = 'other arrays are aligned with it';
    const reached = new Set(runs.flatMap(({ subjects }) => subjects));
    const { processors, settings } = this.interpreter.model;
    return {
      subjects: this.subjects.filter((subject) => reached.has(subject)),
      made: [...this.bySite.values()],
      runs,
      histories: new Map(
        groups.map(({ loop, sightings }) => [loop, sightings.flat().map(({ start }) => start.invariants)]),
      ),
      isUnplaced:
        !this.hasPlacedLoop && runs.length === groups.flatMap(({ sightings }) => sightings.flat()).length,
      processors,
      settings,
      prediction,
    };
  }

  private describe({ shape, element, distribution }: SparArray): Subject {
    const placement = distribution?.placement;
    const obstacle = placement?.confines && 'its placement has slabs, ghost cells or a range of processors';
    return { id: this.nextId++, name: '', shape, elementBytes: elementBytes(element), placement, obstacle };
  }

  /** An array that the cell has moved or resized is another subject from then on. */
  private subjectOf(array: Phantom, reference: Site): Subject {
    let subject = this.byArray.get(array);
    const text = array.distribution?.placement.text;
    if (!subject || subject.placement?.text !== text || `${subject.shape}` !== `${array.shape}`) {
      const obstacle = subject ? 'the cell moves or resizes it' : 'no top-level variable holds it';
      const key = `${subject?.id ?? `#${array.serial}`} ${array.shape} ${text}`;
      const name = subject?.name ?? '';
      subject = entryOf(this.others, key, () => ({ ...this.describe(array), name, obstacle }));
    }
    subject.name ||= reference.text.replace(/\s*[[@][^]*$/, '');
    if (!this.subjects.includes(subject)) this.subjects.push(subject);
    return subject;
  }
}

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
