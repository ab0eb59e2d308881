/** Finds the subexpressions that could be computed on other processors than their statements. */
import { type PlanPlacement, type Reference, type Term } from '../../runtime/schedule/plan.ts';
import { isReal } from '../ir/build.ts';
import type { Expression, Placement, ScalarType, Statement, Variable } from '../ir/ir.ts';
import { mapOperands, mapParts, operandsOf, someExpression } from '../ir/walk.ts';
import { memoize } from '../memoize.ts';
import type { Span } from '../source.ts';
import { referenceOf } from './references.ts';

const WIDTHS: Record<ScalarType, number> = {
  boolean: 1,
  byte: 1,
  short: 2,
  char: 2,
  int: 4,
  float: 4,
  long: 8,
  double: 8,
  ref: 8,
};
const OPERATIONS = new Set<Expression['kind']>([
  'unary',
  'arithmetic',
  'comparison',
  'convert',
  'math',
  'placedValue',
]);

/** The payload of a value in a message. */
export function bytesOf(type: ScalarType): number {
  return WIDTHS[type];
}

export function termOf(node: Expression): number | undefined {
  return (node as { term?: number }).term;
}

interface Contents {
  readonly loads: readonly Extract<Expression, { kind: 'load' }>[];
  readonly ranges: readonly number[];
}

export class Terms {
  readonly terms: Term[] = [];
  readonly expressions: Expression[] = [];
  readonly spans: Span[] = [];
  readonly outermost: number[] = [];
  /** Whether an expression has a placement that no term stands for. */
  hasOtherPlacedValue = false;

  constructor(
    private readonly references: readonly Reference[],
    private readonly referenceSpans: readonly Span[],
    private readonly indices: readonly Variable[],
    private readonly slots: readonly Variable[],
    /** Undefined if the placement is not affine. */
    private readonly placementOf: (on: Placement) => PlanPlacement | undefined,
  ) {}

  /** Numbers the terms of a body whose references are numbered, and takes out its placed values. */
  statements(body: readonly Statement[]): Statement[] {
    return body.map((node) =>
      mapParts(
        node,
        (part) => this.expression(part, this.outermost),
        (inner) => this.statements(inner),
      ),
    );
  }

  /** Undefined unless it cannot fail, runs once in every iteration, and needs nothing that the body computes. */
  private readonly contentsOf = memoize((node: Expression) => this.findContents(node));

  private findContents(node: Expression): Contents | undefined {
    if (node.kind === 'load') {
      const reference = this.references[referenceOf(node) ?? -1];
      const isPlain =
        reference && !reference.guarded && reference.within.length === 0 && node.element.planes.length === 1;
      if (!isPlain || reference.subscripts.some(({ kind }) => kind === 'free')) return undefined;
      return {
        loads: [node],
        ranges: reference.subscripts.flatMap((each) => (each.kind === 'loop' ? [each.range] : [])),
      };
    }
    if (node.kind === 'read' && this.indices.includes(node.variable))
      return { loads: [], ranges: [this.indices.indexOf(node.variable)] };
    if (node.kind === 'constant' || (node.kind === 'read' && this.slots.includes(node.variable)))
      return { loads: [], ranges: [] };
    const divides = node.kind === 'arithmetic' && '/%'.includes(node.operator) && !isReal(node.type);
    if (
      !OPERATIONS.has(node.kind) ||
      (divides && !(node.right.kind === 'constant' && Number(node.right.value) !== 0))
    )
      return undefined;
    const parts = (node.kind === 'placedValue' ? [node.operand] : operandsOf(node)).map((operand) =>
      this.contentsOf(operand),
    );
    if (parts.includes(undefined)) return undefined;
    return {
      loads: parts.flatMap((part) => part!.loads),
      ranges: [...new Set(parts.flatMap((part) => part!.ranges))],
    };
  }

  private expression(node: Expression, siblings: number[]): Expression {
    const isPlaced = node.kind === 'placedValue' && node.on.target !== '_';
    const contents =
      node.type !== 'ref' && (isPlaced || node.kind !== 'load') ? this.contentsOf(node) : undefined;
    const loads = contents?.loads ?? [];
    const on = isPlaced && loads.length > 0 ? this.placementOf(node.on) : undefined;
    const shrinks = loads.reduce((bytes, { type }) => bytes + WIDTHS[type], 0) > WIDTHS[node.type];
    this.hasOtherPlacedValue ||= isPlaced && !on;
    const inner = (parts: number[]) =>
      node.kind === 'placedValue'
        ? this.expression(node.operand, parts)
        : mapOperands(node, (operand) => this.expression(operand, parts));
    if (!on && (!shrinks || node.kind === 'placedValue')) return inner(siblings);
    const parts: number[] = [];
    let rewritten = inner(parts);
    // A placed value is the term that its operand would have been.
    const same = termOf(rewritten);
    const term = same ?? this.terms.length;
    const references = loads.map((load) => referenceOf(load)!);
    this.terms[term] = {
      type: node.type,
      references,
      ranges: contents!.ranges,
      parts: same === undefined ? parts : this.terms[same].parts,
      on,
    };
    this.spans[term] = this.spanOf(rewritten, references);
    this.expressions[term] = rewritten = Object.assign({ ...rewritten }, { term });
    siblings.push(term);
    return rewritten;
  }

  /** The outermost operator that knows its place, or else the first load. */
  private spanOf(node: Expression, references: readonly number[]): Span {
    let span = this.referenceSpans[references[0]];
    someExpression(node, (inner) => inner.kind === 'arithmetic' && Boolean((span = inner.span)));
    return span;
  }
}
