/** This process, as one of the ranks that run a cell. */
import type { Distribution } from '../array/distribution.ts';
import type { PlaneType } from '../array/element.ts';
import { Fault, Interruption, isStopRequested } from '../fault.ts';
import { ceilDiv, sum, upTo } from '../layout/integer.ts';
import type { Schedule } from '../schedule/scheduler.ts';
import type { Stage } from '../schedule/stage.ts';
import type { Settings } from '../settings.ts';
import type {
  Cluster,
  KernelResults,
  KernelRun,
  MeasuredTime,
  NetworkTimes,
  SharedElements,
} from '../transport/cluster.ts';
import type { Transport } from '../transport/transport.ts';
import { timeNetwork } from './ping-pong.ts';
import { sharesOf, type Share } from './share.ts';
import { LineBudget, LineCache } from './shared-elements.ts';
import { MpiTransport, Network } from './transport.ts';
import type { World } from './world.ts';

// In the units of `Stage.weight`, which take about a nanosecond.
/** Ranks meet after so much work, so that none gets so far ahead that Stop has to wait for the others. */
const MOST_WORK_APART = 1e8;
const WEIGHT_OF_A_CALL = 1e4;

const [FAILED, STOPPED] = [1, 2];

type ErrorClass = abstract new (...parameters: never[]) => Error;

interface Answer<Result> {
  readonly result?: Result;
  readonly error?: { readonly kind: number; readonly fields: object };
  readonly isStopped: boolean;
}

export class Rank implements Cluster {
  readonly rank: number;
  readonly size: number;
  readonly network: Network;
  readonly transport: Transport;
  private readonly lines: LineBudget;
  private readonly shares = new WeakMap<Schedule, Share[]>();
  private readonly errorClasses: readonly ErrorClass[];
  private workApart = 0;
  private arraysDivided = 0;
  private isAlone = false;

  /** An error that `once` passes on keeps its class if that is among `errorClasses`. */
  constructor(
    readonly world: World,
    private readonly stop: Int32Array,
    errorClasses: readonly ErrorClass[],
  ) {
    [this.rank, this.size] = [world.rank, world.size];
    this.network = new Network(world);
    this.transport = new MpiTransport(this.network, { backend: 'auto' });
    this.lines = new LineBudget(this.network);
    this.errorClasses = [...errorClasses, Fault, Interruption, Error];
  }

  /** Before each call from the kernel. */
  begin(): void {
    this.world.steps.reset();
    this.lines.dropAll();
    this.workApart = 0;
  }

  /** After ranks have drifted apart. */
  renew(): void {
    this.world.renew();
    this.network.renew();
    this.arraysDivided = 0;
  }

  drift(): void {
    this.world.steps.drift();
  }

  transportWith(settings: Settings): Transport {
    return new MpiTransport(this.network, settings);
  }

  elementsOf(distribution: Distribution): SharedElements {
    return new LineCache(++this.arraysDivided, distribution, this.network, this.lines);
  }

  once<Result>(action: () => Result): Result {
    if (this.isAlone) return action();
    const { world } = this;
    const { result, error, isStopped } = world.steps.take(() =>
      world.broadcastValue(this.rank === 0 ? this.answer(action) : undefined, 0),
    );
    if (isStopped) world.steps.stopTogether();
    if (!error) return result as Result;
    throw Object.assign(Reflect.construct(Error, [], this.errorClasses[error.kind]), error.fields);
  }

  stoppingPoint(weight?: number): void {
    const { world } = this;
    world.steps.stoppingPoint();
    if (weight !== undefined && this.isDueToMeet(weight)) world.steps.take(() => world.agree(0));
  }

  startWatch(): () => MeasuredTime {
    const { world, rank, size } = this;
    const [started, waited] = [performance.now(), world.secondsWaited];
    return () => {
      const times = new Float64Array(new ArrayBuffer(16 * size));
      times.set([(performance.now() - started) / 1e3, world.secondsWaited - waited], 2 * rank);
      world.steps.take(() => world.gather(times));
      const seconds = upTo(size).reduce((most, k) => Math.max(most, times[2 * k]), 0);
      // A rank that has ended early waits for the others.
      const waiting = upTo(size).map((k) => times[2 * k + 1] + seconds - times[2 * k]);
      return { ranks: size, seconds, waitingSeconds: sum(waiting) / size };
    };
  }

  gatherLongs(own: readonly bigint[]): bigint[] {
    const { world, rank, size } = this;
    return world.steps.take(() => {
      // The bitwise or of the lengths is no less than any of them.
      const stride = 1 + world.agree(own.length);
      if (stride === 1) return [];
      const all = new BigInt64Array(new ArrayBuffer(8 * stride * size));
      all.set([BigInt(own.length), ...own], rank * stride);
      world.gather(all);
      return upTo(size).flatMap((k) => [
        ...all.subarray(k * stride + 1).subarray(0, Number(all[k * stride])),
      ]);
    });
  }

  timeNetwork(): NetworkTimes {
    return timeNetwork(this.world);
  }

  sharesOf(schedule: Schedule): readonly Stage[] {
    let shares = this.shares.get(schedule);
    if (!shares) this.shares.set(schedule, (shares = sharesOf(schedule, this.network.hosting)));
    if (!shares.every(({ isPrivate }) => isPrivate)) this.stoppingPoint();
    return shares;
  }

  runKernels(stage: Stage, kernels: KernelRun): KernelResults | undefined {
    const share = stage as Share;
    if (!share.isDivided) return kernels.run();
    const { world } = this;
    const { plan, code } = kernels.loop;
    const stateTypes = share.step.term === undefined ? plan.state : [];
    const hasResults = stateTypes.length > 0 || code.countsOperations(share.shape);
    if (!this.isDueToMeet(share.weight) && !kernels.mayFail && !plan.hasOpenLoop && !hasResults) {
      const results = kernels.run();
      if (!results) throw new Error('a kernel that cannot fail has failed');
      return results;
    }
    this.workApart = 0;
    let reason: Interruption | undefined;
    const { flags, results } = world.steps.take(() => {
      let own: KernelResults | undefined;
      let flags = 0;
      try {
        own = kernels.run();
        if (!own) flags = FAILED;
      } catch (thrown) {
        if (!(thrown instanceof Interruption)) throw thrown;
        [flags, reason] = [STOPPED, thrown];
      }
      // A method that the body calls counts its own operations.
      return hasResults || plan.mayFail
        ? this.gatherResults(share, stateTypes, own, flags)
        : { flags: world.agree(flags), results: own };
    });
    if (flags & STOPPED) world.steps.stopTogether(share.writesCopies, reason);
    return flags & FAILED ? undefined : results;
  }

  private isDueToMeet(weight: number): boolean {
    const isDue = (this.workApart += weight + WEIGHT_OF_A_CALL) >= MOST_WORK_APART;
    if (isDue) this.workApart = 0;
    return isDue;
  }

  /** Every rank then combines them as the simulator does, so that sums are rounded alike. */
  private gatherResults(
    share: Share,
    stateTypes: readonly PlaneType[],
    own: KernelResults | undefined,
    flags: number,
  ) {
    const { work, workers } = share.step.arrangement;
    const { hosting } = this.network;
    // A rank's part has its flags, and then the operations and the state of each of its processors.
    const [slots, width] = [ceilDiv(work.processors, this.size), 1 + stateTypes.length];
    const stride = 1 + slots * width;
    const startOf = (owner: number) => hosting.rankIn(work, owner) * stride + 1 + (owner % slots) * width;
    const numbers = new Float64Array(new ArrayBuffer(8 * stride * this.size));
    const longs = new BigInt64Array(numbers.buffer);
    const planes: Record<number, unknown>[] = stateTypes.map((type) => (type === 'long' ? longs : numbers));
    numbers[this.rank * stride] = flags;
    for (const { owner } of workers) {
      if (!own || hosting.rankIn(work, owner) !== this.rank) continue;
      numbers[startOf(owner)] = own.operations[owner] ?? 0;
      planes.forEach((plane, cell) => (plane[startOf(owner) + 1 + cell] = own.states[owner]![cell]));
    }
    this.world.gather(numbers);
    const [states, operations]: [unknown[][], number[]] = [[], []];
    for (const { owner } of workers) {
      if (numbers[startOf(owner)] > 0) operations[owner] = numbers[startOf(owner)];
      states[owner] = planes.map((plane, cell) => plane[startOf(owner) + 1 + cell]);
    }
    for (let rank = 0; rank < this.size; rank++) flags |= numbers[rank * stride];
    return { flags, results: { states, operations } };
  }

  private answer<Result>(action: () => Result): Answer<Result> {
    this.isAlone = true;
    try {
      return { result: action(), isStopped: isStopRequested(this.stop) };
    } catch (thrown) {
      const error = thrown as Error;
      const kind = this.errorClasses.findIndex((each) => error instanceof each);
      const fields = { ...error, message: error.message, stack: error.stack };
      return { error: { kind, fields }, isStopped: isStopRequested(this.stop) };
    } finally {
      this.isAlone = false;
    }
  }
}
