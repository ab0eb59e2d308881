/** Kernels and tracers in JavaScript. */
import { AT, LANES } from '../../../runtime/layout/progress-lanes.ts';
import {
  ON_REFERENCE,
  type Kernel,
  type KernelShape,
  type Probe,
  type Tracer,
} from '../../../runtime/schedule/plan.ts';
import { assign, int, isConstant, local, read } from '../../ir/build.ts';
import type { Expression, Load, RangeLoop, Statement, Store, Variable } from '../../ir/ir.ts';
import { containsOperations, hasOperations } from '../../ir/operations.ts';
import { rewrite, visit } from '../../ir/walk.ts';
import { isOverLanes } from '../../optimise/lockstep.ts';
import { probeOf } from '../../optimise/probe.ts';
import type { ClosedLoop } from '../../place/planner.ts';
import { referenceOf } from '../../place/references.ts';
import { slice } from '../../place/slice.ts';
import { containsLoop, ON_VALUES, Usage } from '../../place/variables.ts';
import { isViewSubscript } from '../../place/views.ts';
import { Emitter, perform } from '../js/emitter.ts';
import type { Linker } from '../js/linker.ts';
import type { Dialect } from './dialect.ts';
import { ScratchArrays } from './scratch.ts';
import { Skeleton, statementsFor, STRIP } from './skeleton.ts';

/** Declares a variable from JavaScript text that gives its value as a plane holds it. */
export function unpack(emitter: Emitter, variable: Variable, text: string): string {
  const [low, high] = emitter.slotsOf(variable);
  if (variable.type === 'long')
    return `${emitter.use('wide')}[0]=${text};var ${low}=${emitter.use('halves')}[0],${high}=halves[1];`;
  const coerced = { boolean: `${text}!==0`, ref: text, float: `+${text}`, double: `+${text}` }[
    variable.type as string
  ];
  return `var ${low}=${coerced ?? `${text}|0`};`;
}

function unpackUsed(
  emitter: Emitter,
  slots: readonly Variable[],
  used: ReadonlyMap<Variable, unknown>,
): string {
  return slots
    .map((variable, slot) => (used.has(variable) ? unpack(emitter, variable, `invariants[${slot}]`) : ''))
    .join('');
}

/** A global that a loop reduces is a local of each kernel. */
function stateName({ state }: ClosedLoop['body']): (variable: Variable) => string | undefined {
  return (variable) => (variable.storage === 'global' ? `state${state.indexOf(variable)}` : undefined);
}

function refuse(): never {
  throw new RangeError('a subscript is out of bounds');
}

/** An innermost loop over a range, with nothing in it but its body. A long one polls between strips. */
function tightLoop(node: RangeLoop, emitter: Emitter): string | undefined {
  const [{ index, low, high, step }] = node.ranges;
  const isPlain = node.ranges.length === 1 && node.order === 'source' && isConstant(step, 1);
  if (!isPlain || containsLoop(node.body) || [low, high].some(hasOperations)) return undefined;
  const [[at], end, to] = [emitter.declare(index), emitter.fresh('end'), emitter.fresh('to')];
  const bounds = `var ${at}=${emitter.scalar(low)}|0,${to}=${emitter.scalar(high)}|0;`;
  const iteration = emitter.iteration(node.label, emitter.statements(node.body));
  const steps = (last: string) => `for(;${at}<${last};${at}=${at}+1|0){${iteration}}`;
  if (isOverLanes(node)) return bounds + steps(to);
  const strip = `var ${end}=(${to}-${at}|0)>>>0>${STRIP}?${at}+${STRIP}|0:${to};${steps(end)}`;
  return `${bounds}${emitter.label(node.label)}:while(${at}<${to}){${strip}if(${at}<${to}){${emitter.poll()}}}`;
}

export function scriptKernel(linker: Linker, planning: ClosedLoop, shape: KernelShape): Kernel {
  const { body, plan, spans } = planning;
  const emitter: Emitter = new Emitter(linker, {
    name: '',
    isLibrary: true,
    counts: true,
    overrides: {
      variable: stateName(body),
      statement(node) {
        if (node.kind === 'rangeLoop') return tightLoop(node, emitter);
        return node.kind === 'declare' ? scratch.declaration(node, emitter) : undefined;
      },
      load: (node) => elementOf(node),
      store(node) {
        const element = elementOf(node);
        if (!element || !node.covariant) return element && `${element}=${emitter.planeValue(node.value)};`;
        const value = emitter.temporary();
        const accepts = emitter.help('canStore', [emitter.scalar(node.array), value]);
        return `${value}=${emitter.scalar(node.value)};${element}=${accepts}?${value}:${emitter.constant(refuse)}();`;
      },
    },
  });
  emitter.tally = (operations) => `${emitter.functionLocal('tally', '0')}+=${operations}`;
  const review = () => {
    const counted = `${emitter.functionLocal('tally', '0')}+${emitter.use('operations')}[0]`;
    return `if(${counted}>review.due)review.hold(${counted});`;
  };
  const dialect: Dialect = {
    integer: 'let',
    exact: (text) => `(${text}|0)`,
    product: (a, b) => emitter.help('imul', [a, b]),
    declare: (variable, value) => `let ${emitter.variable(variable)}=${value};`,
    table: (name, { type }, length) =>
      `const ${name}=${emitter.constant(new (type === 'int' ? Int32Array : Float64Array)(length))};`,
    within(subscript, low, size) {
      const offset = emitter.temporary();
      return `((${offset}=${subscript}-${low}|0)>>>0<${size}?${offset}:${emitter.constant(refuse)}())`;
    },
    subscript: (node) => emitter.scalar(node),
    iteration: (statements) =>
      (plan.hasOpenLoop ? review() : '') + emitter.iteration(body.label, emitter.statements(statements)),
    poll: emitter.poll(),
    advance: (iterations) => `${emitter.use('boardFields')}[${LANES.planned + AT}]+=${iterations};`,
    independent: '',
  };
  const skeleton: Skeleton = new Skeleton(planning, shape, dialect);
  const statements = statementsFor(body, shape, plan.references.length, spans.loop);
  const scratch = new ScratchArrays(statements);
  const elementOf = (node: Load | Store) =>
    skeleton.element(node) ??
    scratch.element(node, emitter, (subscript, size) => dialect.within(subscript, '0', size));
  const state = shape.produces === undefined ? body.state : [];
  const text = [
    ...shape.buffers.map((_, k) => `const b${k}=buffers[${k}];`),
    unpackUsed(emitter, body.slots, new Usage(statements).reads),
    ...state.map((variable, cell) => unpack(emitter, variable, `state[${cell}]`)),
    skeleton.wrap(statements),
    ...state.map((variable, cell) => `state[${cell}]=${emitter.planeValue(read(variable))};`),
    containsOperations(statements) ? perform(emitter.counting(emitter.functionLocal('tally', '0'))) : '',
  ];
  return emitter.link(['buffers', 'd', 'invariants', 'state', 'review'], text.join('')) as Kernel;
}

/** A load that is `continued` is no traffic. */
function loadWithoutTraffic(node: Load, emitter: Emitter): string | undefined {
  return node.continued ? undefined : emitter.planeValue({ ...node, continued: true } as Load);
}

export function scriptProbe(
  linker: Linker,
  planning: ClosedLoop,
  shape: KernelShape,
  readable: readonly number[],
): Probe | undefined {
  const { body, plan, spans } = planning;
  const statements = statementsFor(body, shape, plan.references.length, spans.loop);
  const probe = probeOf(statements, shape, planning, new Set(readable));
  if (!probe) return undefined;
  const emitter = new Emitter(linker, { name: '', isLibrary: true, overrides: { load: loadWithoutTraffic } });
  const longest = local('longest', 'int');
  const measured = rewrite(probe, {
    statement(node) {
      if ((node.kind !== 'declare' && node.kind !== 'assign') || node.value?.kind !== 'newArray')
        return [node];
      const length: Expression = {
        kind: 'extent',
        type: 'int',
        array: read(node.variable),
        span: spans.loop,
      };
      return [
        node,
        assign(longest, { kind: 'math', type: 'int', name: 'max', operands: [read(longest), length] }),
      ];
    },
  });
  const inputs = unpackUsed(emitter, body.slots, new Usage(probe).reads) + unpack(emitter, longest, '0');
  const iteration = emitter.iteration(body.label, emitter.statements(measured));
  return emitter.link(['invariants'], `${inputs}${iteration}return ${emitter.variable(longest)};`) as Probe;
}

/** The code of a tracer. Each `store` in it is a touch, and `announce` begins an iteration. */
export function tracingOf({ body, plan, spans }: ClosedLoop, traced: readonly number[]) {
  const onPragma: Statement[] =
    body.on && traced.includes(ON_REFERENCE) ? [{ kind: 'evaluate', value: body.on }] : [];
  const sliced = slice([...onPragma, ...body.statements], new Set(traced));
  if (!sliced) return undefined;
  const announce: Statement = { kind: 'evaluate', value: int(0) };
  const ranges = plan.ranges.map(({ low, high, step }, k) => {
    const [first, last, by] = [low, high, step].map((slot) => read(body.slots[slot]));
    return { index: body.indices[k], low: first, high: last, step: by, span: spans.loop };
  });
  const loop: RangeLoop = {
    kind: 'rangeLoop',
    order: 'source',
    label: body.label,
    ranges,
    body: [announce, ...sliced],
    span: spans.loop,
  };

  // A touch names its array but does not read it.
  const [references, inputs] = [new Set<number>(), new Set<number>()];
  const withoutTouches = rewrite(sliced, {
    statement: (node) =>
      node.kind === 'store' ? node.indices.map((value) => ({ kind: 'evaluate', value })) : [node],
  });
  let isVolatile = false;
  visit(withoutTouches, {
    expression(node) {
      isVolatile ||=
        !ON_VALUES.has(node.kind) &&
        !isViewSubscript(node) &&
        !(node.kind === 'load' && node.array.kind === 'read' && body.slots.includes(node.array.variable));
      if (node.kind === 'load' && referenceOf(node) !== undefined) references.add(referenceOf(node)!);
      if (node.kind === 'read' && body.slots.includes(node.variable))
        inputs.add(body.slots.indexOf(node.variable));
    },
  });
  const state = body.state.map((variable): Statement => ({ kind: 'declare', variable }));
  return {
    statements: [...state, loop],
    announce,
    references: [...references],
    inputs: [...inputs],
    isVolatile,
  };
}

export function scriptTracer(
  linker: Linker,
  planning: ClosedLoop,
  traced: readonly number[],
): Tracer | undefined {
  const tracing = tracingOf(planning, traced);
  if (!tracing) return undefined;
  const [{ body }, { statements, announce, references, inputs, isVolatile }] = [planning, tracing];
  const fill = (list: string, values: readonly string[]) =>
    values.map((value, k) => `${list}[${k}]=${value};`).join('');
  const emitter: Emitter = new Emitter(linker, {
    name: '',
    isLibrary: true,
    overrides: {
      variable: stateName(body),
      load: loadWithoutTraffic,
      store: (node) =>
        `${fill(
          'index',
          node.indices.map((index) => emitter.scalar(index)),
        )}listener.touch(${referenceOf(node)},index);`,
      statement: (node) =>
        node === announce
          ? `${fill(
              'indices',
              body.indices.map((index) => emitter.variable(index)),
            )}listener.iteration(indices);`
          : undefined,
    },
  });
  const text = `const index=[0],indices=[0];${unpackUsed(emitter, body.slots, new Usage(statements).reads)}${emitter.statements(statements)}`;
  return { references, inputs, isVolatile, run: emitter.link(['invariants', 'listener'], text) };
}
