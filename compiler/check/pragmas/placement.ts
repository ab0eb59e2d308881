/** From the value of an `on` pragma to a `Placement`. */
import { isUneven, UNEVEN_KINDS } from '../../../runtime/layout/uneven.ts';
import { ungrouped } from '../../syntax/grouping.ts';
import type { PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { anyInvalid, invalid, read, temporary } from '../expressions/build.ts';
import { coerce } from '../expressions/conversion.ts';
import { checkLiteral } from '../expressions/expression.ts';
import { applyBinary, type Operator } from '../expressions/operators.ts';
import { readSubscripted, subscript } from '../expressions/subscripts.ts';
import { findVariable } from '../names/lookup.ts';
import { memberHolder } from '../relations.ts';
import type { LocalSymbol } from '../symbols.ts';
import type { Expression, Placement, PlacementAxis } from '../typed.ts';
import { ERROR, INT, typeName, type Type } from '../types.ts';
import { operandsOf } from '../walk.ts';
import { counted, didYouMean } from '../wording.ts';
import { checkAnchor, isNamed, namesAnchor, warnOfMissingAt, type Named } from './alignment.ts';
import { checkGhosts, checkRange, isRange, nameIn, parametersIn, type ReadConstant } from './confines.ts';
import { asForm, checkProgramVariable, type ValuedPragma } from './directives.ts';
import { checkDist } from './dist.ts';
import { unevenBlocks } from './uneven.ts';
import { checkSlabs } from './slabs.ts';

// prettier-ignore
const OPERATORS = new Map<string, Operator>([
  ['sum', '+'], ['subtract', '-'], ['prod', '*'], ['div', '/'], ['mod', '%'],
  ['eq', '=='], ['ne', '!='], ['lt', '<'], ['le', '<='], ['gt', '>'], ['ge', '>='],
]);
const DISTRIBUTIONS = ['block', 'cyclic', 'blockcyclic', 'local', ...UNEVEN_KINDS];
const EXAMPLE = 'as in on=(lambda (i) P[(block i)])';

/** The rank of the arrays that a variable of this type holds, or 0. */
function rankOf(code: Code, type: Type): number {
  return type.kind === 'array' ? type.rank : (memberHolder(code.world, type)?.builtInArray?.rank ?? 0);
}

/** Places data of a type. What is no array has no dimensions, so its placement is like that of work. */
export function checkDataPlacement(code: Code, pragma: ValuedPragma, type: Type): Placement | undefined {
  return type === ERROR ? undefined : checkPlacement(code, pragma, rankOf(code, type), typeName(type));
}

export function checkWorkPlacement(code: Code, pragma: ValuedPragma): Placement | undefined {
  return checkPlacement(code, pragma, 0, 'work');
}

export function isForArrays({ name, value, slabs }: ValuedPragma): boolean {
  return slabs !== undefined || name.text === 'dist' || asForm(ungrouped(value))?.head === 'lambda';
}

function checkPlacement(code: Code, pragma: ValuedPragma, rank: number, what: string): Placement | undefined {
  const errors = code.world.errorCount;
  const value = ungrouped(pragma.value);
  if (rank === 0 && pragma.slabs)
    return void code.error(pragma.slabs.span, `only an array has slabs, not ${what}`);
  if (rank === 0 && isForArrays(pragma)) {
    const hint = what === 'work' ? "name the loop's index with @, as in on=P[(block @i)]" : undefined;
    return void code.error(
      value.span,
      `this placement is for the dimensions of an array, and ${what} has none`,
      hint,
    );
  }
  const names = lambdaParameters(code, value, rank, what);
  if (!names) return undefined;
  const parameters = Array.from({ length: rank }, (_, d) =>
    temporary(INT, value.span, names[d] ?? `index${d}`),
  );
  const reader = new PlacementReader(
    code,
    new Map(names.map((name, d) => [name, parameters[d]])),
    parameters,
  );
  const where =
    pragma.name.text === 'dist'
      ? checkDist(code, value, parameters, what)
      : names.length > 0
        ? reader.lambda(asForm(value)!.operands)
        : reader.processors(value);
  const slabs = pragma.slabs && checkSlabs(code, pragma.slabs, rank, what, reader.constant);
  if (!where || code.world.errorCount !== errors) return undefined;
  const placement: Placement = { parameters, ...where, span: pragma.value.span };
  return slabs ? { ...placement, confines: { ...placement.confines, slabs } } : placement;
}

/** None if it is no lambda, and nothing after an error. */
function lambdaParameters(code: Code, value: PragmaValue, rank: number, what: string): string[] | undefined {
  const form = asForm(value);
  if (form?.head !== 'lambda') return [];
  const [list] = form.operands;
  const items = list ? parametersIn(list).map(nameIn) : [];
  if (form.operands.length !== 2 || !items.every((item) => item.kind === 'name')) {
    return void code.error(value.span, 'a lambda has a list of names and then a processor', EXAMPLE);
  }
  const names = items.map(({ name }) => name);
  const twice = items.find(({ name }, d) => name !== '_' && names.indexOf(name) < d);
  if (twice) return void code.error(twice.span, `the lambda names '${twice.name}' twice`);
  if (names.length === rank) return names;
  return void code.error(
    list.span,
    `${what} has rank ${rank}, but this lambda has ${counted(names.length, 'parameter')}`,
  );
}

export function checkBlockSize(code: Code, size: Expression): Expression {
  const isTooSmall = size.kind === 'constant' && (size.value as number) < 1;
  return isTooSmall ? code.error(size.span, `a block size must be at least 1, not ${size.value}`) : size;
}

export function checkCoordinate(code: Code, cell: Expression): PlacementAxis {
  if (cell.kind === 'constant' && (cell.value as number) < 0) {
    code.error(cell.span, `processor coordinate ${cell.value} is out of range`);
  }
  return { kind: 'local', cell };
}

type Where = Pick<Placement, 'target' | 'axes' | 'anchor' | 'confines'>;

class PlacementReader {
  /** What varies from one element, or one iteration, to the next. */
  private readonly indices: readonly LocalSymbol[];
  private readonly isForData: boolean;

  constructor(
    private readonly code: Code,
    private readonly parameters: ReadonlyMap<string, LocalSymbol>,
    /** One for each dimension of the array, named or not. */
    private readonly dimensions: readonly LocalSymbol[],
  ) {
    this.isForData = dimensions.length > 0;
    this.indices = this.isForData ? [...parameters.values()] : code.indices;
  }

  lambda([list, body]: readonly PragmaValue[]): Where | undefined {
    const ghosts = checkGhosts(this.code, parametersIn(list), this.constant);
    const where = this.processors(body);
    return where && ghosts ? { ...where, confines: { ...where.confines, ghosts } } : where;
  }

  processors(written: PragmaValue): Where | undefined {
    const value = ungrouped(written);
    if (isNamed(value) && namesAnchor(this.code, value)) return this.alignment(value);
    if (value.kind === 'name') return { target: value.name, axes: [] };
    const form = asForm(value);
    const [target, ...subscripts] = form?.operands ?? [];
    if (form?.head === 'at' && isNamed(target) && namesAnchor(this.code, target))
      return this.alignment(target, subscripts);
    if (form?.head === 'at' && target?.kind === 'name' && target.name !== '_all' && target.name !== '_') {
      warnOfMissingAt(this.code, target);
      if (!subscripts.some(isRange))
        return { target: target.name, axes: subscripts.map((axis) => this.axis(ungrouped(axis))) };
      const subset = subscripts.map((range) => checkRange(this.code, range, this.constant));
      return { target: target.name, axes: subset.map(() => ({ kind: 'all' })), confines: { subset } };
    }
    const inner = form?.head === 'at' && target ? asForm(target) : undefined;
    if (inner?.head === 'at' && inner.operands[0]?.kind === 'name' && inner.operands.some(isRange))
      return this.subscripted(target, subscripts);
    const hint =
      (form && didYouMean(form.head, ['lambda'])) ?? (this.isForData ? EXAMPLE : 'as in on=P[(block @i)]');
    return void this.code.error(value.span, 'expected a processor here, or _all or _', hint);
  }

  /** An anchor that stands alone takes the array's own indices. */
  private alignment(name: Named, subscripts?: readonly PragmaValue[]) {
    const anchor = checkAnchor(this.code, name, this.dimensions.length, subscripts?.length);
    if (!anchor) return undefined;
    const axes =
      subscripts?.map((subscript) => this.anchorIndex(ungrouped(subscript), name.name)) ??
      this.dimensions.map((index): PlacementAxis => ({ kind: 'local', cell: read(index, name.span) }));
    return { target: name.name, axes, anchor };
  }

  private anchorIndex(value: PragmaValue, anchor: string): PlacementAxis {
    if (value.kind === 'name' && value.name === '_all') return { kind: 'all' };
    const head = value.kind === 'name' && value.name === '_' ? '_' : (asForm(value)?.head ?? '');
    if (head === '_' || DISTRIBUTIONS.includes(head)) {
      const message = `${head} contradicts the alignment: ${anchor} has a placement of its own`;
      return {
        kind: 'local',
        cell: this.code.error(value.span, message, `write an index of ${anchor}, or _all`),
      };
    }
    if (isRange(value)) {
      const hint = `for a copy beside every index of that dimension, write _all`;
      return {
        kind: 'local',
        cell: this.code.error(value.span, `a subscript of ${anchor} cannot be a range`, hint),
      };
    }
    const cell = this.integer(value);
    if (!anyInvalid(cell) && (!this.isAffine(cell) || this.indicesIn(cell).size > 1))
      this.code.error(cell.span, `a subscript of ${anchor} must be affine in one index, like 2*i+1`);
    return { kind: 'local', cell };
  }

  /** `P[0:2][(block i)]` */
  private subscripted(subset: PragmaValue, subscripts: readonly PragmaValue[]): Where | undefined {
    const where = this.processors(subset);
    const rank = where?.axes.length ?? 1;
    if (rank > 1 && rank !== subscripts.length) {
      const given = counted(subscripts.length, 'subscript');
      this.code.error(
        subset.span,
        `these processors have rank ${rank}, but the placement gives them ${given}`,
      );
    }
    const again = subscripts.find(isRange);
    if (again) return void this.code.error(again.span, 'only the first brackets can hold ranges');
    return where && { ...where, axes: subscripts.map((axis) => this.axis(ungrouped(axis))) };
  }

  readonly constant: ReadConstant = (value, what) => {
    const checked = this.integer(value);
    const varies = this.isForData && this.indicesIn(checked).size > 0;
    return varies ? this.code.error(checked.span, `${what} cannot depend on the index`) : checked;
  };

  private axis(value: PragmaValue): PlacementAxis {
    const { code } = this;
    if (value.kind === 'name' && value.name === '_all') return { kind: 'all' };
    if (value.kind === 'name' && value.name === '_') return { kind: 'any' };
    const form = asForm(value);
    if (!form || !DISTRIBUTIONS.includes(form.head)) return checkCoordinate(code, this.integer(value));
    const { head, operands } = form;
    if (isUneven(head) && operands.length > 0) {
      const [cell, shares] = [
        this.integer(operands[0]),
        operands.slice(1).map((share) => this.expression(share)),
      ];
      if (!anyInvalid(cell)) this.checkCell(head, cell, head === 'weighted');
      const varying = shares.find((share) => this.indicesIn(share).size > 0);
      if (varying && this.isForData)
        code.error(varying.span, `the list after ${head} cannot depend on the index`);
      return unevenBlocks(code, head, cell, shares, value.span);
    }
    if (isUneven(head)) return checkCoordinate(code, code.error(value.span, `${head} takes an index`));
    const [least, most] = head === 'local' ? [1, 1] : head === 'blockcyclic' ? [2, 2] : [1, 2];
    if (operands.length < least || operands.length > most) {
      const size = most === 1 ? '' : least === 2 ? ' and a block size' : ', and perhaps a block size';
      return checkCoordinate(code, code.error(value.span, `${head} takes an index${size}`));
    }
    const [cell, size] = operands.map((operand) => this.integer(operand));
    if (head === 'local') return checkCoordinate(code, cell);
    if (!anyInvalid(cell)) this.checkCell(head, cell, head === 'block' && !size);
    if (size && this.isForData && this.indicesIn(size).size > 0)
      code.error(size.span, 'a block size cannot depend on the index');
    return { kind: head === 'block' ? 'block' : 'cyclic', cell, size: size && checkBlockSize(code, size) };
  }

  private checkCell(head: string, cell: Expression, needsIndex: boolean): void {
    const used = this.indicesIn(cell).size;
    if (!this.isAffine(cell) || (this.isForData && used > 1)) {
      const hint = 'any other integer expression can stand alone as the coordinate';
      this.code.error(cell.span, `the argument of ${head} must be affine in one index, like 2*i+1`, hint);
    } else if (needsIndex && (this.isForData ? used === 0 : cell.kind === 'constant')) {
      if (head === 'weighted') this.code.error(cell.span, 'the argument of weighted must use an index');
      else
        this.code.error(
          cell.span,
          'a block whose argument uses no index needs a size',
          'write (block e size)',
        );
    }
  }

  private indicesIn(value: Expression, found = new Set<LocalSymbol>()): Set<LocalSymbol> {
    if (value.kind === 'local' && this.indices.includes(value.variable)) found.add(value.variable);
    for (const operand of operandsOf(value)) this.indicesIn(operand, found);
    return found;
  }

  private isAffine(value: Expression): boolean {
    const varies = (operand: Expression) => this.indicesIn(operand).size > 0;
    if (value.kind === 'local' || value.kind === 'component' || !varies(value)) return true;
    if (value.kind !== 'arithmetic' || !this.isAffine(value.left) || !this.isAffine(value.right))
      return false;
    return value.operator === '*'
      ? !(varies(value.left) && varies(value.right))
      : '+-'.includes(value.operator);
  }

  private integer(value: PragmaValue): Expression {
    return coerce(this.code, this.expression(value), INT);
  }

  /** Within the brackets of a program's array, a variable of the program may leave out its `@`. */
  private expression(written: PragmaValue, isSubscript = false): Expression {
    const { code } = this;
    const value = ungrouped(written);
    const { span } = value;
    if (value.kind === 'literal') return checkLiteral(code, value);
    if (value.kind === 'variable') {
      const isMisspelt = this.parameters.has(value.name) && !findVariable(code, value.name);
      if (!isMisspelt) return checkProgramVariable(code, value);
      return code.error(
        span,
        `'${value.name}' is the lambda's own, not a variable of the program`,
        'leave out the @',
      );
    }
    if (value.kind === 'name') {
      const parameter = this.parameters.get(value.name);
      if (!parameter && isSubscript) return checkProgramVariable(code, value);
      return parameter
        ? read(parameter, span)
        : code.error(span, `unknown name '${value.name}' in this placement`, this.hintFor(value.name));
    }
    if (isRange(value))
      return code.error(span, 'a range can only follow the name of processors', 'as in P[0:2][(block i)]');
    const form = asForm(value);
    const operator = form && OPERATORS.get(form.head);
    if (!form || (!operator && form.head !== 'at') || form.operands.length < 2) {
      const hint = form && didYouMean(form.head, DISTRIBUTIONS);
      return code.error(
        span,
        'expected an integer, or one of block, cyclic, blockcyclic, weighted, sized and local',
        hint,
      );
    }
    const [first, ...rest] = form.operands.map((operand, k) =>
      this.expression(operand, isSubscript || (!operator && k > 0)),
    );
    if (anyInvalid(first, ...rest)) return invalid(span);
    if (!operator) return readSubscripted(code, subscript(code, first, rest, span));
    return rest.reduce((left, right) => applyBinary(code, operator, left, right, span), first);
  }

  private hintFor(name: string): string | undefined {
    if (findVariable(this.code, name)) return `a variable of the program is written @${name}`;
    if (DISTRIBUTIONS.includes(name)) return `write (${name} ${this.isForData ? 'i' : '@i'})`;
    if (this.isForData && this.parameters.size === 0) return `a lambda names the indices, ${EXAMPLE}`;
    const names = [...this.parameters.keys()];
    const choices = this.isForData
      ? `the lambda names only ${names.join(', ')}; _all stands for every index`
      : undefined;
    return didYouMean(name, [...names, '_all']) ?? choices;
  }
}
