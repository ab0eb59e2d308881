/** The compiled forms of each loop, and the choice of tier. */
import { Interruption } from '../fault.ts';
import { product } from '../layout/integer.ts';
import type { NativeCandidate, NativeTier } from '../native/native-tier.ts';
import type { NativeKernel } from '../native/native-kernel.ts';
import type { Backend } from '../settings.ts';
import type { Kernel, PlanCode, PlannedLoop, Probe } from './plan.ts';
import { withoutChecks } from './shape.ts';
import type { Stage } from './stage.ts';

// All in the units of `Stage.weight`, of which JavaScript does about one in a nanosecond.
/** Below this, the call into C takes longer than it saves. */
const WORTH_A_CALL = 4_000;
/** After this much work in all, a kernel is built in the background. */
const WORTH_BUILDING = 5e6;
/** A single run of this size waits for the build. */
const WORTH_WAITING = 1e8;
/** For so many milliseconds a unit, so that a compiler that hangs costs little more than a slow loop. */
const PATIENCE = 1e-5;
/** A probe takes about as long as an iteration in JavaScript. */
const ITERATIONS_WORTH_A_PROBE = 16;
/** Sixteen arrays of this length stay in the second cache. */
const LONGEST_SHORT_LINE = 2048;

/** One shape of one loop's kernel. */
export class Variant {
  private script: Kernel | undefined;
  private candidate: NativeCandidate | string | undefined;
  private workDone = 0;
  /** What the last run counted, for each unit of its weight. */
  private operationsPerWeight = 0;
  private readonly probes = new Map<string, Probe | undefined>();
  private readonly unchecked = new Map<boolean, Variant>();

  constructor(
    private readonly code: PlanCode,
    private readonly shape: Stage['shape'],
    private readonly tier: NativeTier,
  ) {}

  get javaScript(): Kernel {
    return (this.script ??= this.code.kernel(this.shape));
  }

  /** Why it does not run as C, if that has been tried. */
  get refusal(): string | undefined {
    return typeof this.candidate === 'string' ? this.candidate : this.candidate?.refusal;
  }

  /** The form without tests, if a probe shows that this run cannot fail. */
  withoutTests(stage: Stage, invariants: readonly unknown[]): Variant | undefined {
    const { accesses, work } = stage.step.arrangement;
    if (product(work.shape) < ITERATIONS_WORTH_A_PROBE) return undefined;
    const readable = accesses
      .filter(({ operand }) => operand.slot !== undefined && operand.geometry.layout.isEverywhere)
      .map(({ id }) => id);
    const key = readable.join();
    if (!this.probes.has(key)) this.probes.set(key, this.code.probe(this.shape, readable));
    const probe = this.probes.get(key);
    if (!probe) return undefined;
    let isShort;
    try {
      isShort = probe(invariants) <= LONGEST_SHORT_LINE;
    } catch (error) {
      if (error instanceof Interruption) throw error;
      return undefined;
    }
    if (!this.unchecked.has(isShort))
      this.unchecked.set(isShort, new Variant(this.code, withoutChecks(this.shape, isShort), this.tier));
    return this.unchecked.get(isShort);
  }

  /** The stage's weight, or more if the loop has turned out heavier. */
  weightOf({ weight }: Stage): number {
    return weight * Math.max(1, this.operationsPerWeight);
  }

  learn({ weight }: Stage, operations: number): void {
    this.operationsPerWeight = operations / weight;
  }

  /** The C kernel, if that is the one to use for a run of this weight. */
  native(backend: Backend, weight: number): NativeKernel | undefined {
    this.workDone += weight;
    if (backend === 'js' || (backend === 'auto' && (weight < WORTH_A_CALL || this.workDone < WORTH_BUILDING)))
      return undefined;
    if (this.candidate === undefined) {
      const source = this.code.nativeSource(this.shape);
      this.candidate = typeof source === 'string' ? source : this.tier.candidate(source);
    }
    if (typeof this.candidate === 'string') return undefined;
    const patience = weight >= WORTH_WAITING ? weight * PATIENCE : 0;
    return this.candidate.obtain(backend === 'native' ? Infinity : patience);
  }

  /** For a kernel that C could not finish. */
  abandonNative(): void {
    this.candidate = 'it needs more stack or memory than C is given, or the bits of a NaN';
  }
}

/** The tier that a stage would get if it ran once now, and if that is JavaScript, why. It builds nothing. */
export function expectedTier(
  loop: PlannedLoop,
  stage: Stage,
  backend: Backend,
): { tier: 'native' | 'js'; reason?: string } {
  const source = backend === 'js' ? 'the backend is js' : loop.code.nativeSource(stage.shape);
  if (typeof source === 'string') return { tier: 'js', reason: source };
  if (backend === 'native' || stage.weight >= WORTH_WAITING) return { tier: 'native' };
  return {
    tier: 'js',
    reason:
      stage.weight < WORTH_A_CALL
        ? 'it is too small to gain from C'
        : 'it moves to C once it has run for a while',
  };
}

/** Between cells, the kernels of only so many loops are kept. */
const MOST_LOOPS_KEPT = 256;

export class Kernels {
  private readonly bySignature = new Map<string, Map<string, Variant>>();
  private readonly byStage = new WeakMap<Stage, Variant>();

  constructor(private readonly tier: NativeTier) {}

  clear(): void {
    this.bySignature.clear();
  }

  /** Forgets the loops that were given a schedule longest ago. */
  trim(): void {
    for (const signature of this.bySignature.keys()) {
      if (this.bySignature.size <= MOST_LOOPS_KEPT) return;
      this.bySignature.delete(signature);
    }
  }

  variantOf(loop: PlannedLoop, stage: Stage): Variant {
    let variant = this.byStage.get(stage);
    if (!variant) {
      const { signature } = loop.plan;
      const variants = this.bySignature.get(signature) ?? new Map<string, Variant>();
      this.bySignature.delete(signature);
      this.bySignature.set(signature, variants);
      variant = variants.get(stage.shapeKey) ?? new Variant(loop.code, stage.shape, this.tier);
      variants.set(stage.shapeKey, variant);
      this.byStage.set(stage, variant);
    }
    return variant;
  }
}
