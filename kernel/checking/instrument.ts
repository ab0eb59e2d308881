/** Makes a procedure tell the watcher of each access, allocation and iteration. watcher.ts has the helpers. */
import { int, intrinsic, local, read } from '../../compiler/ir/build.ts';
import type { Expression, Label, Procedure, RangeLoop, Statement, Variable } from '../../compiler/ir/ir.ts';
import { assignedOuterVariables, mapOperands, mapParts, rewrite } from '../../compiler/ir/walk.ts';
import type { Span } from '../../compiler/source.ts';
import { findFoldings, type Foldings } from './foldings.ts';
import { kindOf, NOWHERE, perform } from './one-processor.ts';
import { SIZE, type Probe, type Probes } from './probes.ts';

/** What these change is the same whichever iteration gets there first. */
const ONCE = /\.<clinit>$|^java\.lang\.(Boxes\b|Character\.valueOf$)/;
/** Its numbers differ from run to run whatever the order is, like the clock's. */
const UNSEEDED = 'java.lang.Math.random';

function bracketed(opening: Statement, body: readonly Statement[], closing: Statement): Statement[] {
  return [opening, { kind: 'try', body, catches: [], finalizer: [closing] }];
}

class Instrumenter {
  /** The watched loops around the code, outermost first, each with the variables that its iterations share. */
  private readonly loops: { span: Span; shared: ReadonlySet<Variable> }[] = [];

  constructor(
    private readonly probes: Probes,
    private readonly isLibrary: boolean,
    private readonly foldings: Foldings,
  ) {}

  readonly statements = (body: readonly Statement[]): Statement[] =>
    body.flatMap((node) => this.statement(node));

  private probe(
    node: Expression | Statement,
    span: Span | undefined,
    probe: Omit<Probe, 'id' | 'span'>,
  ): Expression {
    const folding = this.foldings.get(node);
    return int(this.probes.add({ ...probe, folding, span: this.isLibrary ? undefined : span }).id);
  }

  /** Undefined for a variable that iterations do not share. The library's statics are its own affair. */
  private variableProbe(
    node: Extract<Expression | Statement, { kind: 'read' | 'assign' }>,
  ): Expression | undefined {
    const { variable } = node;
    const outermost = this.loops.findIndex(({ shared }) => shared.has(variable));
    const isLocal = variable.storage === 'local';
    if (this.isLibrary || (isLocal && outermost < 0)) return undefined;
    return this.probe(node, node.span ?? this.loops.at(-1)?.span, {
      type: variable.type,
      writes: node.kind === 'assign',
      key: '',
      variable,
      reach: isLocal ? this.loops.length - outermost : undefined,
    });
  }

  /** Gives `operand`, after the helper has seen it. */
  private passing(helper: string, probe: Expression, operand: Expression): Expression {
    return intrinsic(helper, operand.type, [probe, operand], NOWHERE);
  }

  private readonly expression = (original: Expression): Expression => {
    const node = mapOperands(original, this.expression);
    const reading = (span: Span, key: Probe['key']) =>
      this.probe(original, span, { type: node.type, writes: false, key });
    switch (node.kind) {
      case 'read': {
        const probe = this.variableProbe(original as typeof node);
        return probe ? this.passing('readVariable', probe, node) : node;
      }
      case 'load':
        return intrinsic(
          'loadElement',
          node.type,
          [reading(node.span, node.plane), node.array, ...node.indices],
          node.span,
        );
      case 'getField':
        return {
          ...node,
          object: this.passing('readField', reading(node.span, node.field.key), node.object),
        };
      case 'extent':
        return { ...node, array: this.passing('readField', reading(node.span, SIZE), node.array) };
      case 'allocate':
      case 'newArray':
        return intrinsic('made', 'ref', [node], NOWHERE);
      case 'intrinsic':
      case 'call':
      case 'virtualCall':
      case 'concatenate': {
        const entersLibrary = !this.isLibrary && (node.kind !== 'call' || node.procedure.isLibrary);
        if (!entersLibrary) return node;
        const call = reading(node.span, '');
        // The last operand is evaluated just before the call; and any object in a text is asked for its own.
        const isMarked = ({ kind, type }: Expression, k: number) =>
          node.kind === 'concatenate'
            ? type === 'ref' && kind !== 'constant'
            : k === node.operands.length - 1;
        const operands = node.operands.map((operand, k) =>
          isMarked(operand, k) ? this.passing('calling', call, operand) : operand,
        );
        return { ...node, operands };
      }
      default:
        return node;
    }
  };

  private statement(original: Statement): Statement[] {
    if (original.kind === 'rangeLoop' && !this.isLibrary && kindOf(original)) return this.loop(original);
    const node = mapParts(original, this.expression, this.statements);
    const held: Statement[] = [];
    const hold = (value: Expression) => {
      const variable = local('held', value.type);
      held.push({ kind: 'declare', variable, value });
      return read(variable);
    };
    const writing = (span: Span, { type }: Expression, key: Probe['key']) =>
      this.probe(original, span, { type, writes: true, key });
    if (node.kind === 'store') {
      const [array, ...indices] = [node.array, ...node.indices].map(hold);
      const probe = writing(node.span, node.value, node.plane);
      return [...held, { ...node, array, indices }, perform('storedElement', [probe, array, ...indices])];
    }
    if (node.kind === 'setField') {
      const object = hold(node.object);
      return [
        ...held,
        { ...node, object },
        perform('storedField', [writing(node.span, node.value, node.field.key), object]),
      ];
    }
    const probe = original.kind === 'assign' && this.variableProbe(original);
    return probe ? [node, perform('assignedVariable', [probe, read(original.variable)])] : [node];
  }

  private loop(original: RangeLoop): Statement[] {
    const { span, ranges, label, dependsOn = [] } = original;
    this.loops.push({ span, shared: assignedOuterVariables(original.body) });
    const node = mapParts(original, this.expression, this.statements) as RangeLoop;
    this.loops.pop();
    const id = this.probes.loops.length;
    this.probes.loops.push({
      span,
      kind: kindOf(original)!,
      indices: ranges.map(({ index }) => index.name),
      independent: Boolean(original.independent),
      dependsOn: original.dependsOn?.flatMap((named) => (named.kind === 'read' ? [named.variable] : [])),
    });
    const iteration: Label = { name: 'iteration' };
    const continuing = (inner: Statement): Statement[] => [
      inner.kind === 'continue' && inner.label === label ? { kind: 'break', label: iteration } : inner,
    ];
    const body: Statement[] = [
      perform(
        'beginIteration',
        ranges.map(({ index }) => read(index)),
      ),
      { kind: 'block', label: iteration, body: rewrite(node.body, { statement: continuing }) },
      perform('endIteration'),
    ];
    // A field that `dependsOn` names is passed as its key, and what a name refers to as itself.
    const covered = dependsOn.flatMap((named) => [
      ...(named.kind === 'getField'
        ? [this.probe(named, span, { type: named.type, writes: false, key: named.field.key })]
        : []),
      ...(named.type === 'ref' ? [named] : []),
    ]);
    return bracketed(perform('beginLoop', [int(id), ...covered]), [{ ...node, body }], perform('endLoop'));
  }
}

export function instrument(
  body: readonly Statement[],
  { name, isLibrary }: Procedure,
  probes: Probes,
): Statement[] {
  const watched = new Instrumenter(probes, isLibrary, isLibrary ? new Map() : findFoldings(body)).statements(
    body,
  );
  if (!ONCE.test(name) && name !== UNSEEDED) return watched;
  return bracketed(perform(name === UNSEEDED ? 'hideDrawing' : 'hide'), watched, perform('reveal'));
}
