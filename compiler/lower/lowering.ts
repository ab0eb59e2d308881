/**
 * The typed tree to the IR. Tuples and complex numbers become their scalars, so they are never allocated; what an
 * expression assigns becomes statements; and array statements become loops.
 */
import { mapConfines } from '../../runtime/layout/confines.ts';
import type { ClassSymbol, LocalSymbol } from '../check/symbols.ts';
import type * as typed from '../check/typed.ts';
import { local, read } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import type { Span } from '../source.ts';
import { Builder, type Values } from './builder.ts';
import type { Catalog } from './catalog.ts';
import { evaluations } from './effects.ts';
import { lowerExpression } from './expressions.ts';
import { scalarNames, scalarTypes } from './scalars.ts';
import { lowerStatement } from './statements.ts';

/** The rest of the library makes text or does I/O, whose cost would depend on such things as a printed time. */
const NUMERICAL_CLASSES = /\.(Math|Complex|Random|RandomFill|Arrays|ArrayMethods)\b/;

/** The loads of the value that is being assigned to an element. */
export type Operands = { operand?: boolean }[];

/** The state of lowering one body. */
export class Lowering extends Builder {
  readonly self = this.fixedLocal('this', 'ref');
  /** Where `continue` goes, for a nest of ranges that has been split. */
  readonly innermostLabels = new Map<typed.Label, ir.Label>();
  operands: Operands | undefined = undefined;
  private readonly locals = new Map<LocalSymbol, Values>();
  /** Set while lowering a placement, which has no room for statements. */
  private hoisted: ir.Statement[] | undefined = undefined;

  /** `owner` is the class whose code this is. */
  constructor(
    readonly catalog: Catalog,
    private readonly owner?: ClassSymbol,
  ) {
    super(!owner?.isLibrary || NUMERICAL_CLASSES.test(owner.binaryName) ? 'all' : 'none');
  }

  define(parameters: readonly LocalSymbol[], body: typed.Body, hasReceiver = false): ir.Definition {
    const variables = parameters.map((parameter) => this.introduce(parameter, parameter.isFinal));
    const placedParameters = new Map<ir.Variable, ir.Placement>();
    const statements = this.block(() => {
      for (const [parameter, on] of body.placedParameters) {
        placedParameters.set(variables[parameters.indexOf(parameter)][0], this.placement(on));
      }
      for (const statement of body.statements) this.statement(statement);
    });
    return {
      parameters: [...(hasReceiver ? [this.self] : []), ...variables.flat()],
      body: statements,
      placedParameters,
    };
  }

  /** Gives a symbol new variables, and leaves their declaration to the caller. */
  introduce(symbol: LocalSymbol, isFixed: boolean): ir.Variable[] {
    const types = scalarTypes(symbol.type);
    const variables = scalarNames(symbol.name, symbol.type).map((name, k) =>
      isFixed ? this.fixedLocal(name, types[k]) : local(name, types[k]),
    );
    this.bind(symbol, variables.map(read));
    return variables;
  }

  /** A symbol that is never assigned can stand for any invariant values. */
  bind(symbol: LocalSymbol, values: Values): void {
    this.locals.set(symbol, values);
  }

  valuesOf(symbol: LocalSymbol): Values {
    const values = this.locals.get(symbol);
    if (!values) throw new Error(`the local ${symbol.name} is used where it is not declared`);
    return values;
  }

  value(node: typed.Expression): Values {
    return lowerExpression(this, node, true);
  }

  scalar(node: typed.Expression): ir.Expression {
    return this.value(node)[0];
  }

  /** The scalars of each, from left to right. */
  values(nodes: readonly typed.Expression[]): Values[] {
    return this.ordered(nodes.map((node) => () => this.value(node)));
  }

  /** Like `values`, for subscripts, bounds and extents, whose operations do not count. */
  positions(nodes: readonly typed.Expression[]): Values[] {
    return this.countingOnly('none', () => this.values(nodes));
  }

  effect(node: typed.Expression): void {
    this.discard(lowerExpression(this, node, false));
  }

  statement(node: typed.Statement): void {
    lowerStatement(this, node);
  }

  body(node: typed.Statement | undefined): ir.Statement[] {
    return this.block(() => node && this.statement(node));
  }

  /** Lowers with `operands` as the list that loads join, or with none. */
  collecting<Result>(operands: Operands | undefined, build: () => Result): Result {
    const outer = this.operands;
    this.operands = operands;
    const result = build();
    this.operands = outer;
    return result;
  }

  /** Marks the loads as operands if the code that they are in has no effects, and tells whether it did. */
  confirm(operands: Operands, statements: readonly ir.Statement[], values: Values): boolean {
    const feedsOnlyTheStore =
      operands.length > 0 && this.catalog.quiet.includes([...statements, ...evaluations(values)]);
    if (feedsOnlyTheStore) for (const load of operands) load.operand = true;
    return feedsOnlyTheStore;
  }

  /** What makes sure that a class is initialised. Its own code, and that of its subclasses, needs nothing. */
  initialization(type: ClassSymbol, span: Span): ir.Statement[] {
    const isRunning = type === this.owner || (!type.isInterface && this.owner?.supertypes.has(type));
    if (isRunning || !this.catalog.hasInitializer(type)) return [];
    const statement: ir.Statement = { kind: 'initialize', class: this.catalog.class(type), span };
    this.hoisted?.push(statement);
    return this.hoisted ? [] : [statement];
  }

  placement({ parameters, target, axes, anchor, confines, span }: typed.Placement): ir.Placement {
    const variables = parameters.flatMap((parameter) => this.introduce(parameter, true));
    const scalar = (node: typed.Expression) => this.collecting(undefined, () => this.positions([node])[0][0]);
    const hoisted: ir.Statement[] = (this.hoisted = []);
    const lowered = axes.map((axis): ir.PlacementAxis => {
      if (!('cell' in axis)) return axis;
      if (axis.kind === 'local') return { kind: axis.kind, cell: scalar(axis.cell) };
      const size = 'size' in axis && { size: axis.size && scalar(axis.size) };
      const shares = 'shares' in axis && { shares: axis.shares?.map(scalar) };
      return { kind: axis.kind, cell: scalar(axis.cell), ...size, ...shares };
    });
    const narrowing = mapConfines(confines, scalar);
    const array = anchor && scalar(anchor);
    this.hoisted = undefined;
    this.emitAll(hoisted);
    return { parameters: variables, target, axes: lowered, anchor: array, confines: narrowing, span };
  }
}
