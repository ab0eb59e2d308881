/**
 * A hot sequential loop in C. It is taken up at the start of an iteration, and gives up at the start of one when it
 * has made a stretch of operations. Its variables are in a frame, which runtime/layout/loop-memory.ts describes.
 */
import { FRAME, frameOffsets, UNFINISHED } from '../../../runtime/layout/loop-memory.ts';
import type { HeapLayout, NativeSource } from '../../../runtime/schedule/plan.ts';
import { int } from '../../ir/build.ts';
import type { Class, Label, Loop, Procedure, RangeLoop, Statement, Variable } from '../../ir/ir.ts';
import { countsBefore } from '../../ir/operations.ts';
import { mapParts } from '../../ir/walk.ts';
import { memoize } from '../../memoize.ts';
import { Inliner } from '../../place/inline.ts';
import { withoutDoomedCode } from '../../place/variables.ts';
import type { LoopRequest } from '../js/hot-loop.ts';
import { calleesText } from './callees.ts';
import { withContext } from './entry.ts';
import { CExpressions } from './expressions.ts';
import { CModule, Untranslatable } from './module.ts';
import { CStatements } from './statements.ts';

export interface NativeLoopSource {
  readonly source: NativeSource & { readonly heap: HeapLayout };
  /** The shared locals and the globals that it uses, in the order of the frame. */
  readonly variables: readonly Variable[];
  /** False once a later cell has changed what it calls, or a class that it waits for has been initialised. */
  isCurrent(): boolean;
}

/** Each exit becomes a `break` to a label of its own. JavaScript then runs the exit, which has been counted. */
function withBreaks({ loop, exits }: LoopRequest, labels: readonly Label[]): Statement[] {
  const statements = (body: readonly Statement[]): Statement[] =>
    body.flatMap((node): Statement[] => {
      if (!exits.includes(node)) return [mapParts(node, (same) => same, statements)];
      const [operations] = countsBefore([node]);
      return [
        {
          kind: 'evaluate',
          value: { kind: 'unary', type: 'int', operator: 'negate', operand: int(0), operations },
        },
        { kind: 'break', label: labels[exits.indexOf(node)] },
      ];
    });
  return statements([loop]);
}

const word = (type: string, offset: number) => `(*(${type} *)((char *)state+${offset}))`;

/** The test of the loop, and one iteration with its step. */
function partsOf(
  loop: Loop | RangeLoop,
  expressions: CExpressions,
  statements: CStatements,
): [string, string] {
  if (loop.kind === 'loop')
    return [
      expressions.counted(loop.condition),
      statements.iteration(loop.label, loop.body) + statements.list(loop.update),
    ];
  const [index, high, step] = [loop.ranges[0].low, loop.ranges[0].high, loop.ranges[0].step].map((part) =>
    expressions.text(part),
  );
  return [
    `${index}<${high}`,
    `{${statements.ranges({ ...loop, order: 'source' }, 1)}}${index}=min_long((int64_t)${index}+${step},${high});\n`,
  ];
}

function translate(request: LoopRequest, isInitialized: (type: Class) => boolean): NativeLoopSource {
  const inliner = new Inliner();
  const module = new CModule({
    offersLoops: true,
    definitionOf: memoize((procedure: Procedure) => {
      const definition = inliner.definitionOf(procedure);
      return definition && { ...definition, body: withoutDoomedCode(definition.body) };
    }),
    isInitialized(type) {
      if (!isInitialized(type)) inliner.assumptions.push(() => !isInitialized(type));
      return isInitialized(type);
    },
  });
  const labels = request.exits.map((): Label => ({ name: 'exit' }));
  const [loop] = withoutDoomedCode(inliner.withDirectCalls(withBreaks(request, labels))) as (
    Loop | RangeLoop
  )[];
  const iteration = loop.kind === 'loop' ? [loop] : loop.body;
  if (module.lifetimes.leavesMemory(iteration) && module.lifetimes.mayKeep(iteration))
    throw new Untranslatable('it makes objects or arrays that outlive an iteration');

  const expressions = new CExpressions(module, { tally: 'c->thread.tally' });
  const statements = new CStatements(expressions, request.shared);
  const exits = labels.map((label, k) => `${statements.target(label)}_break:status=${k + 1};goto end;\n`);
  const [test, step] = partsOf(loop, expressions, statements);
  const callees = calleesText(module);
  const variables = [...request.shared, ...module.globals.keys()];
  const offsets = frameOffsets(variables, module.layout);
  const [locals, globals] = (['local', 'global'] as const).map((storage) =>
    variables.flatMap((variable, k) =>
      variable.storage === storage
        ? [
            {
              variable,
              name: expressions.nameOf(variable),
              slot: word(module.type(variable.type), offsets[k]),
            },
          ]
        : [],
    ),
  );
  const saving = (list: typeof locals) => list.map(({ name, slot }) => `${slot}=${name};\n`).join('');
  const body = `${module.borrowing('inputs', 0)}${locals.map(({ variable, slot }) => expressions.declaration(variable, slot)).join('')}
const int64_t stretch=${word('int64_t', FRAME.stretch)};
int32_t status=0;
while(${test}){\n${step}POLL;
if(c->thread.tally>stretch){status=${UNFINISHED};break;}
}
goto end;
${exits.join('')}end:${word('int32_t', FRAME.status)}=status;\n${saving(locals)}return SPAR_DONE;\n`;
  const text = withContext(module, {
    callees,
    body,
    firstBorrowed: 0,
    before: globals.map(({ name, slot }) => `${name}=${slot};\n`).join(''),
    after: `${saving(globals)}${word('int64_t', FRAME.operations)}=c->thread.tally;\n`,
  });
  return {
    source: { text, inputs: [], borrowed: [...module.borrowed.keys()], counts: true, heap: module.layout },
    variables,
    isCurrent: () => inliner.assumptions.every((holds) => holds()),
  };
}

/** Gives nothing if the loop has what C cannot do. */
export function nativeLoopSource(
  request: LoopRequest,
  isInitialized: (type: Class) => boolean,
): NativeLoopSource | undefined {
  try {
    return translate(request, isInitialized);
  } catch (thrown) {
    // A `RangeError` is a full stack, where the loop itself may have had room enough.
    if (thrown instanceof Untranslatable || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
