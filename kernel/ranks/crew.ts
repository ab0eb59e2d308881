/** The ranks, as the kernel sees them: it gives all the same call, and keeps them together. */
import type { Socket } from 'node:net';
import { MpiError } from '../../runtime/mpi/build.ts';
import { isAfter } from '../../runtime/mpi/steps.ts';
import type { CellClient } from '../workspace/cell.ts';
import type { Call } from '../workspace/link.ts';
import { Channel } from './channel.ts';
import type { FromRank, Returned, ToRank } from './messages.ts';

/** Once one rank has ended a call, the others are told so after this long. Most calls end sooner on all. */
const LAG_MILLISECONDS = 200;

/** A rank has died, and the others have been ended. */
export class RanksLost extends MpiError {}

/** One call, on the ranks that were given it. */
class Round {
  readonly returns = new Map<number, Returned>();
  /** Present once Stop has been asked for: how far each rank was then. */
  held: number[] | undefined;
  timer: NodeJS.Timeout | undefined;

  constructor(
    readonly expected: number,
    readonly client: CellClient | undefined,
    readonly resolve: (returns: Returned[]) => void,
    readonly reject: (lost: RanksLost) => void,
  ) {}
}

export class Crew {
  readonly size: number;
  /** Why the ranks are gone, if they are. */
  loss: RanksLost | undefined;
  private readonly channels: Channel<FromRank, ToRank>[];
  private round: Round | undefined;
  private ending: Promise<void> | undefined;
  private lastWords: string | undefined;

  /** `end` sees to it that the processes go. */
  constructor(
    sockets: readonly Socket[],
    private readonly end: (isOrderly: boolean) => Promise<void>,
  ) {
    this.size = sockets.length;
    this.channels = sockets.map(
      (socket, rank) =>
        new Channel<FromRank, ToRank>(
          socket,
          (message) => this.receive(rank, message),
          () => this.lose(`rank ${rank} of ${this.size} died${this.lastWords ? `: ${this.lastWords}` : ''}`),
        ),
    );
  }

  /** Gives what each rank returned. `callOf` may leave ranks out. Rejects with `RanksLost`. */
  call(callOf: (rank: number) => Call | undefined, client?: CellClient): Promise<Returned[]> {
    if (this.loss) return Promise.reject(this.loss);
    const calls = this.channels.map((_, rank) => callOf(rank));
    const expected = calls.filter(Boolean).length;
    if (expected === 0) return Promise.resolve([]);
    return new Promise((resolve, reject) => {
      this.round = new Round(expected, client, resolve, reject);
      calls.forEach((call, rank) => call && this.channels[rank].send({ kind: 'call', call }));
    });
  }

  /** The first time, ranks stop together at their next chance. After that they stop where they are. */
  interrupt(): void {
    const { round } = this;
    if (!round?.client) return;
    this.tellAll({ kind: round.held ? 'abandon' : 'hold' });
    round.held ??= [];
  }

  lose(reason: string): void {
    if (this.ending) return;
    this.loss = new RanksLost(reason);
    this.ending = this.end(false);
    for (const channel of this.channels) channel.destroy();
    this.finish()?.reject(this.loss);
  }

  async close(): Promise<void> {
    if (this.round) this.lose('the ranks were ended');
    if (!this.ending) {
      this.loss = new RanksLost('the ranks were ended');
      this.tellAll({ kind: 'leave' });
      this.ending = this.end(true);
    }
    await this.ending;
    for (const channel of this.channels) channel.end();
  }

  private tellAll(message: ToRank): void {
    for (const channel of this.channels) channel.send(message);
  }

  private finish(): Round | undefined {
    const { round } = this;
    clearTimeout(round?.timer);
    this.round = undefined;
    return round;
  }

  private receive(rank: number, message: FromRank): void {
    if (message.kind === 'dying') this.lastWords = message.reason;
    const { round } = this;
    if (!round) return;
    switch (message.kind) {
      case 'output':
        return round.client?.output(message.output);
      case 'progress':
        return round.client?.progress?.(message.progress);
      case 'input':
        return void this.answer(round);
      case 'held':
        // One that comes after its call has ended belongs to no Stop of this one.
        if (round.held?.push(message.steps) !== this.size) return;
        return this.tellAll({ kind: 'limit', steps: round.held.reduce((a, b) => (isAfter(a, b) ? a : b)) });
      case 'return':
        return this.returned(round, rank, message);
    }
  }

  private async answer(round: Round): Promise<void> {
    const text = await round.client?.input();
    if (this.round === round) this.channels[0].send({ kind: 'answer', text });
  }

  private returned(round: Round, rank: number, returned: Returned): void {
    round.returns.set(rank, returned);
    if (round.returns.size === round.expected) {
      const all: Returned[] = [];
      for (const [each, value] of round.returns) all[each] = value;
      return this.finish()!.resolve(all);
    }
    if (returned.steps === undefined) return;
    round.timer ??= setTimeout(() => {
      round.timer = undefined;
      const all = Array.from(round.returns.values(), ({ steps }) => steps!);
      this.tellAll({ kind: 'bound', steps: all.reduce((a, b) => (isAfter(a, b) ? b : a)) });
    }, LAG_MILLISECONDS);
  }
}
