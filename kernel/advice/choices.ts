/** The layouts that the adviser chooses from, on one set of processors. */
import { coordinateOf, isIndexed, type ScaledAxis } from '../../runtime/layout/axis.ts';
import { ceilDiv, product, upTo } from '../../runtime/layout/integer.ts';
import { Layout } from '../../runtime/layout/layout.ts';
import {
  blockSize,
  layOut,
  layOutAnew,
  type AxisRule,
  type Placement,
} from '../../runtime/layout/placement.ts';
import type { ProcessorSet } from '../../runtime/layout/processors.ts';
import type { UnevenKind } from '../../runtime/layout/uneven.ts';
import { unevenRule } from '../../runtime/layout/view-layout.ts';
import { induced } from './links.ts';
import type { Problem } from './problem.ts';
import { entryOf, type Subject } from './survey.ts';

/** For one axis of a grid. Without a rule, the axis holds replicas. */
type Rule = ScaledAxis | undefined;

/** One way to lay out one array. */
export interface Choice {
  readonly id: number;
  /** Undefined for an array that stays unplaced. */
  readonly placement: Placement | undefined;
  readonly layout: Layout;
  /** Decides between choices that cost the same. Less is easier to read. */
  readonly fussiness: number;
}

/** Processors, with the name and the grids that placements may use. */
export interface Stage {
  readonly processors: ProcessorSet;
  readonly target: string;
  readonly grids: readonly (readonly number[])[];
  /** What `%processors` must be given first, if anything. */
  readonly reshape?: readonly number[];
}

const INDEX_NAMES = 'ijklmn';
/** Loops that reach less than this share of a dimension may have just that part divided. */
const PARTIAL_USE = 0.75;

const indexName = (dimension: number) => INDEX_NAMES[dimension] ?? `i${dimension}`;

function cellText({ dimension, scale, offset }: ScaledAxis): string {
  const term = (Math.abs(scale) === 1 ? '' : `${Math.abs(scale)}*`) + indexName(dimension);
  const rest = offset === 0 ? '' : offset > 0 ? `+${offset}` : `${offset}`;
  return scale > 0 ? term + rest : offset >= 0 ? `${offset}-${term}` : `0-${term}${rest}`;
}

/** A size that is the default is left out, so that the pragma suits other processors too. */
function statedSize(rule: ScaledAxis, shape: readonly number[]): number | undefined {
  if (rule.kind === 'uneven') return undefined;
  return rule.size === blockSize({ ...rule, size: undefined }, shape[rule.dimension], rule.extent)
    ? undefined
    : rule.size;
}

/** `unequal` says how unequal blocks are stated, where they can be: by the speeds, or by their sizes. */
function placementOf(
  target: string,
  rules: readonly Rule[],
  shape: readonly number[],
  unequal: UnevenKind,
): Placement {
  if (rules.every((rule) => !rule)) return { target: '_all', axes: [], text: '_all' };
  const stated = rules.map((rule): [AxisRule, string] => {
    if (!rule) return [{ kind: 'all' }, '_all'];
    const { dimension, scale, offset } = rule;
    const term = { dimension, scale, offset };
    const written = (kind: string, numbers: readonly number[] | number = []) =>
      `(${[kind, cellText(rule), numbers].flat().join(' ')})`;
    if (rule.kind === 'uneven') {
      const axis = unevenRule(rule, shape[dimension], { kind: unequal, ...term });
      return [axis, written(axis.kind, axis.shares)];
    }
    const size = statedSize(rule, shape);
    return [{ kind: rule.kind, ...term, size }, written(rule.kind, size)];
  });
  const subscripts = stated.map(([, text]) => text).join(', ');
  const text = `(lambda (${upTo(shape.length).map(indexName).join(' ')}) ${target}[${subscripts}])`;
  return { target, axes: stated.map(([axis]) => axis), text };
}

function fussinessOf(rules: readonly Rule[], shape: readonly number[]): number {
  return rules.reduce((total, rule, k) => {
    if (!rule) return total + 8;
    const oddities = [rule.kind !== 'block', rule.scale !== 1, rule.offset !== 0, statedSize(rule, shape)];
    return total + 8 + 16 * oddities.filter(Boolean).length + Math.abs(rule.dimension - k);
  }, 0);
}

const ruleKey = (rule: Rule) =>
  rule
    ? `${rule.kind}${rule.dimension},${rule.scale},${rule.offset},${'size' in rule ? rule.size : rule.borders}`
    : '';

function distinct(rules: readonly ScaledAxis[]): ScaledAxis[] {
  return [...new Map(rules.map((rule) => [ruleKey(rule), rule])).values()];
}

export class Choices {
  private readonly byRules = new Map<string, Choice>();
  private readonly byLayout = new Map<string, Choice>();
  private readonly keptChoices = new Map<Subject, Choice[]>();
  private readonly closures = new Map<number, Map<Subject, ScaledAxis[]>>();

  constructor(
    readonly problem: Problem,
    readonly stage: Stage,
  ) {}

  /** The layout that an array has without advice. */
  present(subject: Subject): Choice {
    return entryOf(this.byRules, `${subject.id}`, () => {
      const { placement, shape } = subject;
      const { processors } = this.stage;
      const layout = placement
        ? layOutAnew(placement, shape, processors)
        : Layout.replicated(shape, processors.count);
      // `on=_` states no wish, so its fallback is only a choice like any other.
      const isStated = placement?.target !== '_' || subject.live;
      const choice = { id: this.byRules.size, placement, layout, fussiness: isStated ? 0 : Infinity };
      return isStated ? entryOf(this.byLayout, `${subject.id} ${layout.key}`, () => choice) : choice;
    });
  }

  /** The present layout, if it is an answer: it uses all the processors, and replicates only what may be. */
  kept(subject: Subject): Choice[] {
    return entryOf(this.keptChoices, subject, () => this.findKept(subject));
  }

  private findKept(subject: Subject): Choice[] {
    const choice = this.present(subject);
    const { axes, isEverywhere, shape } = choice.layout;
    const size = product(this.stage.grids[0]);
    const used = new Set(
      axes.flatMap((axis) => (isIndexed(axis) && axis.extent > 1 ? [axis.dimension] : [])),
    );
    const isShared = (axis: (typeof axes)[number]) =>
      axis.extent === 1 ||
      isIndexed(axis) ||
      (axis.kind === 'replicated' && this.mayReplicate(subject, used, axis.extent));
    const isGathered =
      !isEverywhere && choice.layout.elementsOn(choice.layout.ownerOf(shape.map(() => 0))) === product(shape);
    const isAnswer = product(axes.map(({ extent }) => extent)) >= size && axes.every(isShared) && !isGathered;
    return isAnswer && choice.fussiness === 0 ? [choice] : [];
  }

  /** Those that take no account of other arrays. */
  own(subject: Subject, grid: readonly number[]): Choice[] {
    return this.assemble(subject, grid, (extent) => this.ownRules(subject, extent));
  }

  /** Everything that is considered for an array on a grid, but for its present layout. */
  all(subject: Subject, grid: readonly number[]): Choice[] {
    const found = [grid, ...this.lineFor(subject, grid.length)].flatMap((each) =>
      this.assemble(subject, each, (extent) => this.closure(extent).get(subject)!),
    );
    return [...new Set(found)];
  }

  /** Those that put an array with the elements of another that the loops bring it together with. */
  following(subject: Subject, leader: Subject, { layout }: Choice): Choice[] {
    const grid = this.gridOf(layout);
    if (!grid || layout.isEverywhere) return [];
    const links = this.problem.linksFrom(leader).filter((link) => link.subject === subject);
    return this.assemble(subject, grid, (extent, k) => {
      const axis = layout.axes[k];
      const rules =
        'scale' in axis
          ? links.filter(({ from }) => from === axis.dimension).map((link) => induced(axis, link, link.to))
          : [];
      const usable = rules.filter((rule) => this.canSplit(subject, rule.dimension, extent));
      return usable.length > 0 ? usable : this.ownRules(subject, extent);
    });
  }

  /** Those that differ from a choice on one axis. */
  near(subject: Subject, { layout }: Choice): Choice[] {
    const grid = this.gridOf(layout) ?? [];
    const rules = layout.axes.map((axis) => ('scale' in axis ? [axis] : []));
    return grid.flatMap((_, changed) =>
      this.assemble(subject, grid, (extent, k) =>
        k === changed ? this.ownRules(subject, extent) : rules[k],
      ),
    );
  }

  /** Those on the line of all processors, for an array that has too few dimensions for its grid. */
  lined(subject: Subject, { layout }: Choice): Choice[] {
    return this.lineFor(subject, layout.axes.length).flatMap((line) => this.own(subject, line));
  }

  private lineFor({ shape }: Subject, axes: number): (readonly number[])[] {
    return shape.length < axes ? this.stage.grids.filter(({ length }) => length === 1) : [];
  }

  private gridOf({ axes }: Layout): readonly number[] | undefined {
    const extents = axes.map(({ extent }) => extent).join();
    return this.stage.grids.find((grid) => grid.join() === extents);
  }

  /** Sixteen columns cannot occupy 32 processors, unless the array has nothing longer. */
  private canSplit({ shape }: Subject, dimension: number, extent: number): boolean {
    return extent > 1 && shape[dimension] >= Math.max(2, Math.min(extent, Math.max(...shape)));
  }

  private mayReplicate(subject: Subject, used: ReadonlySet<number>, extent: number): boolean {
    const hasDimensionLeft = subject.shape.some((_, d) => !used.has(d) && this.canSplit(subject, d, extent));
    return !hasDimensionLeft || this.problem.replicable.has(subject);
  }

  private ownRules(subject: Subject, extent: number): ScaledAxis[] {
    return subject.shape.flatMap((count, dimension): ScaledAxis[] => {
      if (!this.canSplit(subject, dimension, extent)) return [];
      const block: ScaledAxis = {
        kind: 'block',
        extent,
        dimension,
        scale: 1,
        offset: 0,
        size: ceilDiv(count, extent),
      };
      const { low, high } = this.problem.reachOf(subject, dimension);
      const isPartial = high - low >= extent && high - low < PARTIAL_USE * count;
      const partial = isPartial ? [{ ...block, offset: 0 - low, size: ceilDiv(high - low, extent) }] : [];
      return [block, { ...block, kind: 'cyclic', size: 1 }, ...partial];
    });
  }

  /** Each array's own rules, and those that any other's give it along the links. */
  private closure(extent: number): Map<Subject, ScaledAxis[]> {
    return entryOf(this.closures, extent, () => {
      const { subjects, open } = this.problem;
      const rules = new Map(subjects.map((subject) => [subject, [] as ScaledAxis[]]));
      for (const seed of subjects) {
        const stated = this.present(seed).layout.axes.flatMap((axis) =>
          'scale' in axis && axis.extent === extent ? [axis] : [],
        );
        for (const rule of [...(open.includes(seed) ? this.ownRules(seed, extent) : []), ...stated]) {
          const reached = new Map([[`${seed.id} ${rule.dimension}`, { subject: seed, rule }]]);
          for (const { subject, rule: known } of reached.values()) {
            if (this.canSplit(subject, known.dimension, extent)) rules.get(subject)!.push(known);
            for (const link of this.problem.linksFrom(subject)) {
              const key = `${link.subject.id} ${link.to}`;
              if (link.from === known.dimension && !reached.has(key))
                reached.set(key, { subject: link.subject, rule: induced(known, link, link.to) });
            }
          }
        }
      }
      return rules;
    });
  }

  private assemble(
    subject: Subject,
    grid: readonly number[],
    rulesFor: (extent: number, axis: number) => readonly ScaledAxis[],
  ): Choice[] {
    const lists = grid.map((extent, k) => [
      ...distinct(rulesFor(extent, k)).filter((rule) => this.spreads(subject, rule)),
      undefined,
    ]);
    const found: Choice[] = [];
    const [rules, used] = [[] as Rule[], new Set<number>()];
    const extend = (k: number) => {
      if (k === grid.length) {
        if (rules.every((rule, axis) => rule || this.mayReplicate(subject, used, grid[axis])))
          found.push(this.choiceOf(subject, grid, rules));
        return;
      }
      for (const rule of lists[k]) {
        if (rule && used.has(rule.dimension)) continue;
        rules[k] = rule;
        if (rule) used.add(rule.dimension);
        extend(k + 1);
        if (rule) used.delete(rule.dimension);
      }
    };
    extend(0);
    return found;
  }

  /** A rule that is induced may leave a whole array at one coordinate, or have numbers that no pragma can state. */
  private spreads({ shape }: Subject, rule: ScaledAxis): boolean {
    const { kind, dimension, scale, offset, extent } = rule;
    const size = 'size' in rule ? rule.size : rule.borders.at(-1)!;
    const cells = [offset, offset + scale * (shape[dimension] - 1)];
    if ([...cells, size].some((number) => Math.abs(number) >= 2 ** 31)) return false;
    if (kind === 'uneven') return coordinateOf(rule, 0) !== coordinateOf(rule, shape[dimension] - 1);
    const [first, last] = cells.map((cell) => Math.floor(cell / size));
    if (kind === 'cyclic') return first !== last && scale % (size * extent) !== 0;
    return first !== last && Math.max(first, last) > 0 && Math.min(first, last) < extent - 1;
  }

  private choiceOf(subject: Subject, grid: readonly number[], rules: readonly Rule[]): Choice {
    const present = this.present(subject);
    return entryOf(this.byRules, `${subject.id} ${grid} ${rules.map(ruleKey).join(' ')}`, () => {
      const statedBy = (unequal: UnevenKind) => {
        const placement = placementOf(this.stage.target, rules, subject.shape, unequal);
        return { placement, layout: layOut(placement, subject.shape, this.stage.processors) };
      };
      const sized = statedBy('sized');
      const weighted = rules.some((rule) => rule?.kind === 'uneven') ? statedBy('weighted') : sized;
      const { placement, layout } = weighted.layout.key === sized.layout.key ? weighted : sized;
      if (layout.isEverywhere && present.layout.isEverywhere && present.fussiness === 0) return present;
      const choice = {
        id: this.byRules.size,
        placement,
        layout,
        fussiness: fussinessOf(rules, subject.shape),
      };
      return entryOf(this.byLayout, `${subject.id} ${layout.key}`, () => choice);
    });
  }
}
