/** What in the body of a loop, besides its elements and scalars, could tell one order of iterations from another. */
import { QUIET_VIEW_OPERATIONS } from '../../runtime/schedule/plan.ts';
import { read } from '../ir/build.ts';
import type { DirectCall, Expression, NativeName, Procedure, Statement, Variable } from '../ir/ir.ts';
import { visit } from '../ir/walk.ts';
import { memoize } from '../memoize.ts';
import { spanText } from '../source.ts';
import { Freshness } from './freshness.ts';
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

/** What a procedure and all that it calls may do. */
interface Conduct {
  /** It has an effect that another iteration could see, whatever it is given, or reads what the loop assigns. */
  isImpure: boolean;
  loads: boolean;
  /** It stores elements, or assigns fields. */
  writes: boolean;
  /** It takes references from fields or elements. */
  follows: boolean;
  readonly globalReferences: Set<Variable>;
}

export class Effects {
  /** The outside references whose elements called methods may read. `check` finds them. */
  readonly tables: Expression[] = [];
  private readonly freshness: Freshness;

  /** `usage` is that of `body`. */
  constructor(
    private readonly inliner: Inliner,
    private readonly body: readonly Statement[],
    private readonly usage: Usage,
  ) {
    const isConfined = (procedure: Procedure) =>
      !procedure.native && this.conductOf(procedure).globalReferences.size === 0;
    this.freshness = new Freshness(body, isConfined);
  }

  /** Whether a reference is to an object or an array that the iteration itself has made. */
  isFresh(node: Expression): boolean {
    return this.freshness.includes(node);
  }

  /** Throws `Unprovable`. */
  check(): void {
    visit(this.body, {
      statement: (node) => {
        if (node.kind !== 'setField' || this.isFresh(node.object)) return;
        throw new Unprovable(`it assigns a field that other iterations may see, at ${spanText(node.span)}`);
      },
      expression: (node) => {
        const isImpure = hasEffectOfItsOwn(node) || (node.kind === 'call' && !this.isPure(node));
        if (isImpure && 'span' in node && node.span)
          throw new Unprovable(`${spanText(node.span)} may have effects, or read what the loop changes`);
      },
    });
  }

  /** Whether a call that was not inlined only computes a value, works on what the iteration has made, or reads tables. */
  private isPure(call: DirectCall): boolean {
    const { isImpure, loads, writes, follows, globalReferences } = this.conductOf(call.procedure);
    if (isImpure || !(loads || writes) || this.isFresh(call)) return !isImpure;
    if (writes || follows) return false;
    const given = call.operands.filter((operand) => operand.type === 'ref' && !this.isFresh(operand));
    this.tables.push(...given, ...Array.from(globalReferences, read));
    return true;
  }

  private readonly conductOf = memoize((root: Procedure): Conduct => {
    const conduct: Conduct = {
      isImpure: false,
      loads: false,
      writes: false,
      follows: false,
      globalReferences: new Set(),
    };
    const procedures = new Set([root]);
    for (const procedure of procedures) {
      const definition = this.inliner.definitionOf(procedure);
      conduct.isImpure ||= definition
        ? Boolean(definition.placedParameters?.size)
        : !isPureNative(procedure.native!);
      if (conduct.isImpure) break;
      visit(definition?.body ?? [], {
        statement(node) {
          const isPlaced =
            node.kind === 'placed' || node.kind === 'each' || (node.kind === 'rangeLoop' && node.on);
          conduct.isImpure ||=
            Boolean(isPlaced) || (node.kind === 'assign' && node.variable.storage === 'global');
          conduct.writes ||= node.kind === 'store' || node.kind === 'setField';
        },
        expression: (node) => {
          const global = node.kind === 'read' && node.variable.storage === 'global' && node.variable;
          conduct.isImpure ||= hasEffectOfItsOwn(node) || (global && this.usage.assignments.has(global));
          conduct.loads ||= node.kind === 'load';
          conduct.follows ||= (node.kind === 'load' || node.kind === 'getField') && node.type === 'ref';
          if (global && node.type === 'ref') conduct.globalReferences.add(global);
          if (node.kind === 'call') procedures.add(node.procedure);
        },
      });
    }
    return conduct;
  });
}
