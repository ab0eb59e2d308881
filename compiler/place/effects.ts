/** What in the body of a loop, besides its elements and scalars, could tell one order of iterations from another. */
import { QUIET_VIEW_OPERATIONS } from '../../runtime/schedule/plan.ts';
import type { Expression, NativeName, Procedure, Statement, Variable } from '../ir/ir.ts';
import { visit } from '../ir/walk.ts';
import { spanText } from '../source.ts';
import type { Inliner } from './inline.ts';
import type { Usage } from './variables.ts';

/** Why the iterations cannot be shown to be parallel. */
export class Unprovable extends Error {}

const VALUE_CLASSES = /^java\.lang\.(String|Math|Double|Float|Long|Integer|Character)$/;
export const PURE_INTRINSICS = new Set([
  'badStep',
  'checkShape',
  'extentOf',
  'sectionCount',
  'shapeMismatch',
  'debugNumber',
  'divisionByZero',
  'nullPointer',
  'within',
  ...QUIET_VIEW_OPERATIONS,
]);

function isPureNative({ className, name, overload }: NativeName): boolean {
  // The list of seeds in the report is the same in any order.
  if (name === 'noteSeed') return className === 'java.util.Random' || className === 'spar.lang.RandomFill';
  return VALUE_CLASSES.test(className) && name !== 'intern' && !/\[|Object/.test(overload);
}

function hasEffectOfItsOwn(node: Expression): boolean {
  if (node.kind === 'intrinsic') return !PURE_INTRINSICS.has(node.name);
  if (node.kind === 'newArray') return node.placement !== undefined;
  // Turning an object into text calls its `toString`.
  const isObject = (part: Expression) =>
    part.type === 'ref' && part.kind !== 'constant' && part.kind !== 'concatenate';
  return node.kind === 'virtualCall' || (node.kind === 'concatenate' && node.operands.some(isObject));
}

export class Effects {
  private readonly visited = new Set<Procedure>();

  constructor(
    private readonly inliner: Inliner,
    private readonly usage: Usage,
  ) {}

  /** Whether a reference is to an object or an array that the iteration itself has made. */
  isFresh(node: Expression): boolean {
    const origin = this.usage.origin(node.kind === 'nonNull' ? node.operand : node);
    return origin.kind === 'nonNull'
      ? this.isFresh(origin)
      : origin.kind === 'allocate' || origin.kind === 'newArray';
  }

  /** Throws `Unprovable`. */
  check(body: readonly Statement[]): void {
    visit(body, {
      statement: (node) => {
        if (node.kind !== 'setField' || this.isFresh(node.object)) return;
        throw new Unprovable(`it assigns a field that other iterations may see, at ${spanText(node.span)}`);
      },
      expression: (node) => {
        const isImpure = hasEffectOfItsOwn(node) || (node.kind === 'call' && !this.isPure(node.procedure));
        if (isImpure && 'span' in node && node.span)
          throw new Unprovable(`${spanText(node.span)} may have effects, or read what the loop changes`);
      },
    });
  }

  private isChanged(variable: Variable): boolean {
    return variable.storage === 'global' && this.usage.assignments.has(variable);
  }

  /** Whether a call that was not inlined only computes a value, without arrays. */
  private isPure(procedure: Procedure): boolean {
    if (procedure.native) return isPureNative(procedure.native);
    // The first impure procedure ends the search, so one that is met again is pure so far.
    if (this.visited.has(procedure)) return true;
    this.visited.add(procedure);
    let isPure = true;
    visit(this.inliner.definitionOf(procedure)?.body ?? [], {
      statement: (node) => {
        const assignsGlobal = node.kind === 'assign' && node.variable.storage === 'global';
        isPure &&= !assignsGlobal && !['store', 'setField', 'placed', 'each'].includes(node.kind);
      },
      expression: (node) => {
        isPure &&=
          node.kind !== 'load' &&
          !hasEffectOfItsOwn(node) &&
          !(node.kind === 'read' && this.isChanged(node.variable));
        isPure &&= node.kind !== 'call' || this.isPure(node.procedure);
      },
    });
    return isPure;
  }
}
