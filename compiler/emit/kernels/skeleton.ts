/** The loops of a kernel, which are the same in JavaScript and in C. */
import { product } from '../../../runtime/layout/integer.ts';
import type { KernelShape } from '../../../runtime/schedule/plan.ts';
import { int } from '../../ir/build.ts';
import type { Expression, Load, Statement } from '../../ir/ir.ts';
import { mapOperands, mapParts } from '../../ir/walk.ts';
import { containsNest, type Access } from '../../optimise/accesses.ts';
import { LANES, type Lockstep } from '../../optimise/lockstep.ts';
import { optimise } from '../../optimise/optimise.ts';
import type { Innermost } from '../../optimise/registers.ts';
import type { Pass, Tiling } from '../../optimise/tile.ts';
import type { ClosedLoop, KernelBody } from '../../place/planner.ts';
import type { Numbered } from '../../place/references.ts';
import { termOf } from '../../place/terms.ts';
import { containsLoop } from '../../place/variables.ts';
import { Addresses } from './addresses.ts';
import type { Dialect } from './dialect.ts';

/** An innermost loop looks at the stop flag between strips of this many iterations. */
export const STRIP = 1 << 14;
/** Rows of fewer iterations are counted this many at a time. */
const SHORT_ROW = 256;

/** The statements that a kernel of this shape runs: terms that are made elsewhere have become loads. */
export function statementsFor(
  body: KernelBody,
  shape: KernelShape,
  referenceCount: number,
  span: Load['span'],
): Statement[] {
  const temporary = (term: number): Omit<Numbered<Load>, 'kind'> => {
    const { type } = body.terms[term];
    return {
      type,
      array: int(0),
      indices: [],
      element: { name: type, planes: [type] },
      plane: 0,
      span,
      reference: referenceCount + term,
    };
  };
  const expression = (node: Expression): Expression => {
    const term = termOf(node);
    const isDelivered =
      term !== undefined &&
      term !== shape.produces &&
      shape.accesses.some(({ reference }) => reference === referenceCount + term);
    return isDelivered ? { ...temporary(term), kind: 'load' } : mapOperands(node, expression);
  };
  const statements = (list: readonly Statement[]): Statement[] =>
    list.map((node) =>
      // The schedule has settled whether views make the sides of an array statement meet.
      mapParts(node.kind === 'rangeLoop' ? { ...node, mayMeetInViews: false } : node, expression, statements),
    );
  if (shape.produces === undefined) return statements(body.statements);
  return [{ ...temporary(shape.produces), kind: 'store', value: expression(body.terms[shape.produces]) }];
}

/** An iteration with a loop in it takes longer, and one with a nest of loops may take any time. */
function stripFor(body: readonly Statement[]): number {
  return containsNest(body) ? 1 : containsLoop(body) ? 16 : STRIP;
}

/** A level is one index of the nest, by its depth. It runs over pieces, the rounds of each, and the steps of a round. */
export class Skeleton {
  private readonly addresses: Addresses;
  private readonly innermost: number;

  constructor(
    private readonly planning: ClosedLoop,
    private readonly shape: KernelShape,
    private readonly dialect: Dialect,
  ) {
    this.addresses = new Addresses(shape, planning.body.indices, dialect);
    this.innermost = shape.order.length - 1;
  }

  /** The element that a load or a store reaches. Undefined for an array of the iteration's own. */
  element(node: Access): string | undefined {
    return this.addresses.element(node);
  }

  /** The whole nest, around what `statementsFor` gives. */
  wrap(statements: readonly Statement[]): string {
    const form = optimise(statements, this.shape, this.planning);
    const extents = 'passes' in form ? form.extents : [LANES];
    const [levels, inner] = this.innerLevels(form);
    let text = inner;
    for (let depth = this.innermost - levels; depth >= 0; depth--)
      text = this.rounds(depth, this.steps(depth, '0', `n${depth}`, text));
    const tables = ('carried' in form ? form.carried : []).map((variable, k) =>
      this.dialect.table(`table${k}`, variable, product(extents)),
    );
    return this.addresses.preamble() + tables.join('') + text;
  }

  /** How many of the last levels have a form of their own, and their text. */
  private innerLevels(form: Innermost | Tiling | Lockstep): [number, string] {
    if ('passes' in form) return [form.extents.length, this.tiled(form)];
    if ('width' in form) return [1, this.inLockstep(form)];
    return this.innermost > 0 && !containsLoop(form.body) ? [2, this.byRows(form)] : [1, this.plain(form)];
  }

  private loop(name: string, from: string, to: string, by: number, body: string): string {
    const next = this.dialect.exact(`${name}+${by}`);
    return `for(${this.dialect.integer} ${name}=${from};${name}<${to};${name}=${next}){\n${body}}\n`;
  }

  private rounds(depth: number, body: string): string {
    const { addresses } = this;
    const [range, piece, round] = [this.shape.order[depth], `p${depth}`, `r${depth}`];
    const rounds = this.loop(round, '0', `d[${piece}]`, 1, addresses.round(range, piece, round) + body);
    const [at, count] = [addresses.listsAt + 2 * range, addresses.declare(`n${depth}`, `d[${piece}+1]`)];
    return this.loop(piece, `d[${at}]`, `d[${at + 1}]`, addresses.pieceLength(range), count + rounds);
  }

  /** Cuts a round into strips, each from `from_DEPTH` to `to_DEPTH`. */
  private strips(depth: number, length: number | string, body: string): string {
    const [count, from, to] = [`n${depth}`, `from_${depth}`, `to_${depth}`];
    const end = `${count}-${from}<${length}?${count}:${this.dialect.exact(`${from}+${length}`)}`;
    return `for(${this.dialect.integer} ${from}=0,${to}=0;${from}<${count};${from}=${to}){\n${to}=${end};\n${body}}\n`;
  }

  private steps(depth: number, from: string, to: string, body: string, hint = ''): string {
    const [before, each] = this.addresses.steps(depth, `s${depth}`);
    return `{${before}${hint}${this.loop(`s${depth}`, from, to, 1, each + body)}}\n`;
  }

  private hoisted({ hoisted }: Innermost): string {
    return hoisted
      .map(({ variable, value }) => this.dialect.declare(variable, this.element(value as Load)!))
      .join('');
  }

  /** The innermost loop, over one strip. */
  private strip(form: Innermost, opening = ''): string {
    const { dialect, innermost } = this;
    const hint = this.shape.independentLevels > 0 && !containsLoop(form.body) ? dialect.independent : '';
    const iteration = opening + dialect.iteration(form.body);
    return `{${this.hoisted(form)}${this.steps(innermost, `from_${innermost}`, `to_${innermost}`, iteration, hint)}}\n`;
  }

  private plain(form: Innermost): string {
    const { dialect, innermost } = this;
    const strip = dialect.poll + this.strip(form) + dialect.advance(`to_${innermost}-from_${innermost}`);
    return this.rounds(innermost, this.strips(innermost, stripFor(form.body), strip));
  }

  /** The two innermost loops. They tell of their progress after many rows, since telling after each would slow short ones. */
  private byRows(form: Innermost): string {
    const { addresses, dialect, innermost } = this;
    const [outer, range] = [innermost - 1, this.shape.order[innermost]];
    const at = addresses.listsAt + 2 * range;
    const adding = `width=${dialect.exact(`width+${dialect.product('d[piece]', 'd[piece+1]')}`)};\n`;
    const measuring =
      addresses.declare('width', '0') +
      this.loop('piece', `d[${at}]`, `d[${at + 1}]`, addresses.pieceLength(range), adding) +
      addresses.declare('batch', `width<${SHORT_ROW}?${SHORT_ROW}:1`);
    const row = this.rounds(innermost, this.strips(innermost, STRIP, dialect.poll + this.strip(form)));
    const rows =
      this.steps(outer, `from_${outer}`, `to_${outer}`, row) +
      dialect.advance(`(to_${outer}-from_${outer})*width`);
    return `{${measuring}${this.rounds(outer, this.strips(outer, 'batch', rows))}}\n`;
  }

  private inLockstep({ body, width, spacing }: Lockstep): string {
    const { dialect, innermost } = this;
    const [first, count] = [`from_${innermost}`, dialect.exact(`to_${innermost}-from_${innermost}`)];
    const lanes =
      dialect.declare(width, count) + dialect.declare(spacing, `i${this.shape.order[innermost]}_stride`);
    const strip =
      dialect.poll + this.addresses.steps(innermost, first).join('') + lanes + dialect.iteration(body);
    return this.rounds(innermost, this.strips(innermost, LANES, strip + dialect.advance(count)));
  }

  private tiled(tiling: Tiling): string {
    const { extents, passes } = tiling;
    const depths = extents.map((_, k) => this.innermost + 1 - extents.length + k);
    const size = depths.map((depth) => `(to_${depth}-from_${depth})`).join('*');
    const tile = passes.map((pass) => this.pass(pass, tiling)).join('') + this.dialect.advance(size);
    const tiles = depths.reduceRight((inner, depth, k) => this.strips(depth, extents[k], inner), tile);
    return depths.reduceRight((inner, depth) => this.rounds(depth, inner), tiles);
  }

  private pass({ moved, ...once }: Pass, tiling: Tiling): string {
    const { dialect } = this;
    if (!moved) return this.overTile(once, tiling);
    const { range, copies, unrolled } = moved;
    const turns = (count: number, form: Innermost) => {
      const body = dialect.declare(range.index, 'turn') + this.overTile(form, tiling);
      return `for(;end-turn>=${count};turn=${dialect.exact(`turn+${count}`)}){\n${body}}\n`;
    };
    const bounds = `${dialect.integer} turn=${dialect.subscript(range.low)},end=${dialect.subscript(range.high)};\n`;
    return `{${bounds}${copies > 1 ? turns(copies, unrolled) : ''}${turns(1, once)}}\n`;
  }

  private overTile(form: Innermost, { extents }: Tiling): string {
    const { addresses, dialect, innermost } = this;
    const entry = addresses.declare('entry', dialect.exact(`row+s${innermost}`));
    const outer = innermost - 1;
    const rowStart = extents.length > 1 ? dialect.product(`(s${outer}-from_${outer})`, `${extents[1]}`) : '0';
    const row =
      addresses.declare('row', dialect.exact(`${rowStart}-from_${innermost}`)) + this.strip(form, entry);
    return (
      dialect.poll +
      (extents.length > 1 ? this.steps(outer, `from_${outer}`, `to_${outer}`, row) : `{${row}}`)
    );
  }
}
