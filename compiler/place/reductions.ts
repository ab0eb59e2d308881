/** Finds how each variable that outlives an iteration can be kept separately by each processor, and then combined. */
import type { Choice, Combine, Reduction } from '../../runtime/schedule/plan.ts';
import { assign, constant, isReal, local, read } from '../ir/build.ts';
import type { Assign, Expression, If, Load, Statement, Store, Variable } from '../ir/ir.ts';
import { mapParts, someExpression, visit } from '../ir/walk.ts';
import { Unprovable } from './effects.ts';
import { keyOf } from './fingerprint.ts';
import { MIRRORED } from './normalise.ts';
import { bytesOf } from './terms.ts';
import { containsStatement, mentions, type Usage } from './variables.ts';

const COMBINES: Readonly<Record<string, Combine>> = {
  '+': '+',
  '-': '+',
  '*': '*',
  '&': '&',
  '&&': '&',
  '|': '|',
  '||': '|',
  '^': '^',
  min: 'min',
  max: 'max',
};

interface Match {
  /** Undefined while no operator has been met. */
  readonly combine: Combine | undefined;
  readonly target: Expression;
  readonly isConverted: boolean;
}

/** Follows one operator down to the old value of the target. `resolve` looks through temporaries. */
function matchFold(
  node: Expression,
  isTarget: (node: Expression) => boolean,
  resolve: (node: Expression) => Expression,
): Match | undefined {
  const value = resolve(node);
  if (isTarget(value)) return { combine: undefined, target: value, isConverted: false };
  if (value.kind === 'convert') {
    const inner =
      isReal(value.type) === isReal(value.operand.type)
        ? matchFold(value.operand, isTarget, resolve)
        : undefined;
    const keepsAll = inner && bytesOf(value.type) >= bytesOf(inner.target.type);
    return keepsAll ? { ...inner, isConverted: true } : undefined;
  }
  const [operator, operands] =
    value.kind === 'math'
      ? [value.name, value.operands]
      : value.kind === 'arithmetic' || value.kind === 'logical'
        ? [value.operator, [value.left, value.right]]
        : ['', []];
  const combine = COMBINES[operator];
  for (const operand of combine ? operands.slice(0, operator === '-' ? 1 : 2) : []) {
    const inner = matchFold(operand, isTarget, resolve);
    if (inner && (inner.combine ?? combine) === combine) return { ...inner, combine };
  }
  return undefined;
}

export class Reductions {
  readonly reductions: Reduction[] = [];
  /** The variable of each cell. The program's own come with those that say which iteration assigned them. */
  readonly state: Variable[] = [];
  readonly outer: readonly Variable[];
  /** The loads and stores of accumulations into elements. */
  readonly combines = new Map<Load | Store, Combine>();
  /** The tests and operators that only a partial result decides. Their loads count as always made. */
  readonly tentative = new Set<If | Expression>();
  /** What is to follow an assignment. */
  readonly marks = new Map<Assign, readonly Statement[]>();
  private readonly folds = new Map<Variable, (Combine | undefined)[]>();
  private readonly searches = new Map<Variable, { test: If; wins: NonNullable<Choice['key']>['wins'] }>();

  /** Throws `Unprovable`. */
  constructor(
    private readonly body: readonly Statement[],
    private readonly indices: readonly Variable[],
    private readonly usage: Usage,
    isSnapshot: boolean,
  ) {
    this.outer = [...usage.assignments.keys()].filter((variable) => !usage.declared.has(variable));
    if (!isSnapshot) this.scan(body);
    for (const [variable, { test, wins }] of this.searches) {
      const variables = test.whenTrue.flatMap((node) => (node.kind === 'assign' ? [node.variable] : []));
      this.tentative.add(test);
      this.choose(variables, { variable, wins });
    }
    for (const variable of this.outer.filter((each) => !this.state.includes(each))) {
      const folds = this.folds.get(variable) ?? [];
      const [combine] = folds;
      if (combine && folds.every((each) => each === combine) && folds.length === usage.reads.get(variable)) {
        this.reductions.push({ kind: 'fold', combine, cell: this.cellOf(variable) });
      } else if (!readsBeforeAssigning(body, variable)) this.choose([variable]);
      else throw new Unprovable(`an iteration reads ${variable.name}, which another assigns`);
    }
  }

  private cellOf(variable: Variable): number {
    return this.state.push(variable) - 1;
  }

  private choose(
    variables: readonly Variable[],
    key?: { variable: Variable; wins: NonNullable<Choice['key']>['wins'] },
  ): void {
    const [assigned, at] = [local('assigned', 'boolean'), this.indices.map(() => local('at', 'int'))];
    const cells = variables.map((variable) => this.cellOf(variable));
    this.reductions.push({
      kind: 'choice',
      cells,
      key: key && { cell: cells[variables.indexOf(key.variable)], wins: key.wins },
      assigned: this.cellOf(assigned),
      at: at.map((variable) => this.cellOf(variable)),
    });
    const marks = [
      assign(assigned, constant('boolean', true)),
      ...at.map((variable, k) => assign(variable, read(this.indices[k]))),
    ];
    visit(this.body, {
      statement: (node) =>
        void (node.kind === 'assign' && node.variable === variables[0] && this.marks.set(node, marks)),
    });
  }

  private scan(body: readonly Statement[]): void {
    for (const [k, node] of body.entries()) {
      if (node.kind === 'assign' && this.outer.includes(node.variable))
        this.scanAssignment(node, body.slice(0, k));
      if (node.kind === 'store') this.scanStore(node, body.slice(0, k));
      if (node.kind === 'if') this.scanSearch(node);
      mapParts(
        node,
        (same) => same,
        (inner) => (this.scan(inner), inner),
      );
    }
  }

  /** Looks through a temporary that is used once, if the target cannot have changed since it was computed. */
  private resolver(before: readonly Statement[], changesTarget: (node: Statement) => boolean) {
    const recent = before.slice(before.findLastIndex((node) => containsStatement([node], changesTarget)) + 1);
    const resolve = (node: Expression): Expression => {
      const isTemporary =
        node.kind === 'read' &&
        this.usage.reads.get(node.variable) === 1 &&
        recent.some((each) => each.kind === 'declare' && each.variable === node.variable);
      const definition = isTemporary && this.usage.definitionOf(node.variable);
      return definition ? resolve(definition) : node;
    };
    return resolve;
  }

  private combineOf(
    value: Expression,
    isTarget: (node: Expression) => boolean,
    resolve: (node: Expression) => Expression,
  ): Match | undefined {
    const match = matchFold(value, isTarget, resolve);
    if (!match?.combine || (match.isConverted && (match.combine === 'min' || match.combine === 'max')))
      return undefined;
    someExpression(resolve(value), (node) => {
      if (node.kind === 'logical' && someExpression(node.left, (inner) => resolve(inner) === match.target))
        this.tentative.add(node);
      return false;
    });
    return match;
  }

  private scanAssignment({ variable, value }: Assign, before: readonly Statement[]): void {
    const resolve = this.resolver(before, (node) => node.kind === 'assign' && node.variable === variable);
    const match = this.combineOf(
      value,
      (node) => node.kind === 'read' && node.variable === variable,
      resolve,
    );
    this.folds.set(variable, [...(this.folds.get(variable) ?? []), match?.combine]);
  }

  private scanStore(store: Store, before: readonly Statement[]): void {
    const place = ({ array, indices }: Load | Store) => keyOf([array, ...indices]);
    const isMoved = (node: Statement) =>
      node.kind === 'assign' && store.indices.some((index) => mentions(index, node.variable));
    const resolve = this.resolver(
      before,
      (node) => (node.kind === 'store' && node.plane === store.plane) || isMoved(node),
    );
    const isTarget = (node: Expression) =>
      node.kind === 'load' && node.plane === store.plane && place(node) === place(store);
    const match = this.combineOf(store.value, isTarget, resolve);
    if (match) for (const node of [store, match.target as Load]) this.combines.set(node, match.combine!);
  }

  /** `if (e > best) { best = e; where = i; }`, with variables that nothing else in the loop uses. */
  private scanSearch(test: If): void {
    const { condition, whenTrue, whenFalse } = test;
    if (whenFalse.length > 0 || condition.kind !== 'comparison' || !/[<>]/.test(condition.operator)) return;
    const { reads, assignments } = this.usage;
    for (const [best, candidate, wins] of [
      [condition.right, condition.left, condition.operator],
      [condition.left, condition.right, MIRRORED[condition.operator]],
    ] as const) {
      if (best.kind !== 'read' || !this.outer.includes(best.variable) || reads.get(best.variable) !== 1)
        continue;
      const isKept = (node: Statement) =>
        node.kind === 'assign' && node.variable === best.variable && keyOf(node.value) === keyOf(candidate);
      const isFollower = (node: Statement) =>
        node.kind === 'declare' ||
        (node.kind === 'assign' &&
          this.outer.includes(node.variable) &&
          assignments.get(node.variable) === 1 &&
          (isKept(node) || !reads.has(node.variable)));
      if (whenTrue.some(isKept) && whenTrue.every(isFollower))
        this.searches.set(best.variable, { test, wins: wins as '<' });
    }
  }
}

/** Whether an iteration may read the value that the variable had when it began. */
function readsBeforeAssigning(body: readonly Statement[], variable: Variable): boolean {
  for (const node of body) {
    let isRead = false;
    mapParts(
      node,
      (part) => ((isRead ||= mentions(part, variable)), part),
      (inner) => ((isRead ||= readsBeforeAssigning(inner, variable)), inner),
    );
    if (isRead) return true;
    if (surelyAssigns(node, variable)) return false;
  }
  return false;
}

function surelyAssigns(node: Statement, variable: Variable): boolean {
  if (node.kind !== 'if') return node.kind === 'assign' && node.variable === variable;
  return [node.whenTrue, node.whenFalse].every((branch) =>
    branch.some((inner) => surelyAssigns(inner, variable)),
  );
}
