/** One run of a stage's kernel, on whichever tier can do it. */
import type { PlaneType } from '../array/element.ts';
import { Interruption } from '../fault.ts';
import type { Launches, NativeKernel } from '../native/native-kernel.ts';
import { THREADS } from '../native/threads.ts';
import type { Variant } from './kernels.ts';
import type { Review } from './plan.ts';
import type { Task } from './stage.ts';

/** In the units of `Stage.weight`. Less is done sooner than another thread wakes. */
const WORTH_THREADS = 50_000;
/** A JavaScript kernel with an open loop asks for its C form whenever it has counted so many more operations. */
const BETWEEN_REVIEWS = 5e6;

export interface Launching {
  readonly variant: Variant;
  readonly weight: number;
  readonly launches: Launches<Task>;
  readonly invariants: readonly unknown[];
  readonly stateTypes: readonly PlaneType[];
  readonly stop: Int32Array;
  /** What JavaScript adds operations to. */
  readonly counter: Float64Array;
  /** Puts back the elements as they were before the kernel, if they have been saved. */
  readonly takeBack: (() => void) | undefined;
  /** Present if a run in JavaScript may be given up for C. Tells whether that is still worth it. */
  readonly isEarly: (() => boolean) | undefined;
}

class Overtaken extends Error {
  constructor(readonly kernel: NativeKernel) {
    super();
  }
}

/** Gives the tier that finished it, or nothing if an iteration failed. */
export function launch(run: Launching, native: NativeKernel | undefined): 'native' | 'js' | undefined {
  const { variant, weight, launches, invariants, stateTypes, stop, takeBack } = run;
  const outcome = native?.run(launches, invariants, stateTypes, stop, weight < WORTH_THREADS ? 1 : THREADS);
  if (outcome === 'done') return 'native';
  if (outcome === 'failed' || (outcome === 'exhausted' && !takeBack)) return undefined;
  if (outcome === 'exhausted') {
    variant.abandonNative();
    takeBack!();
  }
  const states = launches.states.map((state) => state.slice());
  try {
    runScript(native ? { ...run, isEarly: undefined } : run);
    return 'js';
  } catch (thrown) {
    if (thrown instanceof Interruption) throw thrown;
    // The loop now runs in source order, and meets this failure or an earlier one in its proper place.
    if (!(thrown instanceof Overtaken)) return undefined;
    takeBack!();
    states.forEach((state, k) => launches.states[k].splice(0, Infinity, ...state));
    launches.operations.length = 0;
    return launch(
      { ...run, weight: Infinity, launches: { ...launches, budget: BETWEEN_REVIEWS } },
      thrown.kernel,
    );
  }
}

function runScript({ variant, launches, invariants, counter, isEarly }: Launching): void {
  const { all, buffersOf, states, operations } = launches;
  const [kernel, before] = [variant.javaScript, counter[0]];
  const review: Review = {
    due: isEarly ? BETWEEN_REVIEWS : Infinity,
    hold(counted) {
      review.due = counted + BETWEEN_REVIEWS;
      const native = variant.native('auto', BETWEEN_REVIEWS);
      if (native && isEarly!()) throw new Overtaken(native);
    },
  };
  try {
    all.forEach((task, k) => {
      const buffers = buffersOf(task);
      counter[0] = 0;
      for (const descriptor of task.descriptors) kernel(buffers, descriptor, invariants, states[k], review);
      if (counter[0] > 0) operations[k] = counter[0];
      review.due -= counter[0];
    });
  } finally {
    counter[0] = before;
  }
}
