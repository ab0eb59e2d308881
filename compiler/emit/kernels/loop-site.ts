/** Plans a loop when it first runs, and generates its code as the runtime asks for it. */
import type {
  LoopSite,
  PlanCode,
  PlannedLoop,
  Site,
  Tracer,
  UnplannedLoop,
  ViewForm,
} from '../../../runtime/schedule/plan.ts';
import { assign, local, read } from '../../ir/build.ts';
import type { Class, RangeLoop, Statement, Variable } from '../../ir/ir.ts';
import { containsOperations } from '../../ir/operations.ts';
import { visit } from '../../ir/walk.ts';
import { memoize } from '../../memoize.ts';
import { Unprovable } from '../../place/effects.ts';
import { Inliner } from '../../place/inline.ts';
import { planLoop, type ClosedLoop, type Planning } from '../../place/planner.ts';
import { SteadyReceivers } from '../../place/receivers.ts';
import { Usage } from '../../place/variables.ts';
import { throughViews } from '../../place/views.ts';
import { nativeSource } from '../c/kernel.ts';
import { Emitter } from '../js/emitter.ts';
import type { Linker } from '../js/linker.ts';
import { loopSiteOf, siteOf } from '../js/sites.ts';
import { scriptKernel, scriptProbe, scriptTracer, unpack } from './script-kernel.ts';
import { statementsFor } from './skeleton.ts';

/** Whether nobody can tell if a class is initialised a little early. */
function initializesQuietly(type: Class | undefined): boolean {
  if (!type) return true;
  const initializer = type.initializer();
  let isQuiet = true;
  visit(initializer && !initializer.isLibrary ? initializer.definition()!.body : [], {
    statement: ({ kind }) =>
      void (isQuiet &&= kind !== 'throw' && kind !== 'initialize' && kind !== 'setField'),
    expression: ({ kind }) =>
      void (isQuiet &&= kind !== 'call' && kind !== 'virtualCall' && kind !== 'intrinsic'),
  });
  return isQuiet && initializesQuietly(type.superclass);
}

function codeFor(linker: Linker, planning: ClosedLoop): PlanCode {
  const tracers = new Map<string, Tracer | undefined>();
  return {
    kernel: (shape) => scriptKernel(linker, planning, shape),
    countsOperations: memoize((shape) =>
      containsOperations(
        statementsFor(planning.body, shape, planning.plan.references.length, planning.spans.loop),
      ),
    ),
    nativeSource: (shape) => nativeSource(planning, shape),
    probe: (shape, readable) => scriptProbe(linker, planning, shape, readable),
    tracer(references) {
      const key = references.join();
      if (!tracers.has(key)) tracers.set(key, scriptTracer(linker, planning, references));
      return tracers.get(key);
    },
  };
}

/** It is stale once an assumption fails, or an awaited class has been initialised. */
interface Attempt {
  readonly planned: PlannedLoop | UnplannedLoop;
  readonly assumptions: readonly (() => boolean)[];
  readonly awaited: readonly Class[];
  readonly classes: readonly Class[];
}

export class ParallelLoop implements LoopSite {
  readonly site: Site;
  /** The locals that the loop uses, in the order in which its statement passes their slots. */
  readonly captured: readonly Variable[];
  /** How each of its plans came about, those over the bases of views too. */
  readonly plannings = new WeakMap<PlannedLoop, Planning>();
  /** The classes that its `invariants` initialises. */
  classes: readonly Class[] = [];
  /** Whether it has ever had to wait for a class to be initialised. */
  hasAwaitedClasses = false;
  readonly receivers: SteadyReceivers;
  /** By the classes of the receivers. */
  private readonly attempts = new Map<string, Attempt>();
  private receiversIn: ((captured: readonly unknown[]) => unknown)[] | undefined;

  /** The bounds of the loop's first range are variables or constants. */
  constructor(
    private readonly linker: Linker,
    private readonly loop: RangeLoop,
  ) {
    this.site = loopSiteOf(loop.span);
    this.captured = new Usage([loop]).free.filter(({ storage }) => storage === 'local');
    this.receivers = new SteadyReceivers(loop);
  }

  current(captured: readonly unknown[]): PlannedLoop | UnplannedLoop {
    this.receiversIn ??= this.receivers.values.map((value) =>
      this.link((emitter) => `try{return ${emitter.scalar(value)};}catch{return null;}`),
    );
    return this.currentFor(this.receiversIn.map((evaluate) => this.linker.classOfObject(evaluate(captured))));
  }

  /** `classes` has the class of each receiver, where that is known. */
  currentFor(classes: readonly (Class | undefined)[]): PlannedLoop | UnplannedLoop {
    const key = classes.map((type) => type?.id).join();
    let attempt = this.attempts.get(key);
    const isStale =
      attempt?.assumptions.some((holds) => !holds()) ||
      attempt?.awaited.some((type) => this.linker.isInitialized(type));
    if (!attempt || isStale) this.attempts.set(key, (attempt = this.plan(this.receivers.resolved(classes))));
    this.classes = attempt.classes;
    return attempt.planned;
  }

  private plan(loop: RangeLoop): Attempt {
    const inliner = new Inliner();
    const { assumptions } = inliner;
    let awaited: Class[] = [];
    try {
      const planning = planLoop(loop, inliner);
      const changed = planning.outer.find((variable) => this.receivers.roots.has(variable));
      if (changed) throw new Unprovable(`it assigns ${changed.name}, on which it also calls a method`);
      const classes = [...inliner.classes].filter((type) => !this.linker.isInitialized(type));
      awaited = classes.filter((type) => !initializesQuietly(type));
      this.hasAwaitedClasses ||= awaited.length > 0;
      if (awaited.length > 0) throw new Unprovable(`it may initialise the class ${awaited[0].name}`);
      return { planned: this.complete(planning, classes), assumptions, awaited, classes };
    } catch (error) {
      if (!(error instanceof Unprovable)) throw error;
      const parallel = this.loop.order === 'snapshot' || Boolean(this.loop.independent);
      return { planned: { reason: error.message, parallel }, assumptions, awaited, classes: [] };
    }
  }

  /** A function of `captured` and `state`, in which the loop's locals are variables. */
  private link<F>(emit: (emitter: Emitter, slots: readonly string[]) => string): F {
    const emitter = new Emitter(this.linker, { name: '', isLibrary: true });
    const slots = this.captured.flatMap((variable) => emitter.slotsOf(variable));
    const unpacking = slots.map((name, k) => `var ${name}=captured[${k}];`).join('');
    return emitter.link(['captured', 'state'], unpacking + emit(emitter, slots)) as F;
  }

  private complete(planning: Planning, classes: readonly Class[]): PlannedLoop {
    const { plan, body, values, outer, fields, spans } = planning;
    const initializing = classes.map((type): Statement => ({
      kind: 'initialize',
      class: type,
      span: spans.loop,
    }));
    const overBases = new Map<string, PlannedLoop>();
    const planned: PlannedLoop = {
      plan,
      throughViews: (forms: readonly (ViewForm | undefined)[]) => {
        const key = JSON.stringify(forms);
        if (!overBases.has(key)) overBases.set(key, this.complete(throughViews(planning, forms), classes));
        return overBases.get(key)!;
      },
      sites: {
        loop: this.site,
        on: spans.on && siteOf(spans.on),
        references: spans.references.map(siteOf),
        terms: spans.terms.map(siteOf),
      },
      code: codeFor(this.linker, { plan, body, spans }),
      invariants: this.link(
        (emitter) =>
          `${emitter.statements(initializing)}return[${values.map((value) => emitter.planeValue(value))}];`,
      ),
      state: this.link(
        (emitter) =>
          `return[${body.state.map((variable) => (outer.includes(variable) ? emitter.planeValue(fields.get(variable) ?? read(variable)) : 0))}];`,
      ),
      finish: this.link((emitter, slots) => {
        const assignments = outer.map((variable) => {
          const [result, field] = [local('result', variable.type), fields.get(variable)];
          return (
            unpack(emitter, result, `state[${body.state.indexOf(variable)}]`) +
            emitter.statement(
              field ? { ...field, kind: 'setField', value: read(result) } : assign(variable, read(result)),
            )
          );
        });
        return outer.length > 0
          ? assignments.join('') + slots.map((name, k) => `captured[${k}]=${name};`).join('')
          : '';
      }),
    };
    this.plannings.set(planned, planning);
    return planned;
  }
}
