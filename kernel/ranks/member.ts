/** The main thread of a rank: it passes the kernel's calls to the thread that runs cells, and watches over that. */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { MpiError } from '../../runtime/mpi/build.ts';
import { isAfter, StepControl } from '../../runtime/mpi/steps.ts';
import { VERSION } from '../version.ts';
import type { CellClient, CellRequest, CellResult } from '../workspace/cell.ts';
import type { Call } from '../workspace/link.ts';
import { WorkspaceThread } from '../workspace/thread.ts';
import { Channel } from './channel.ts';
import { GREETING_BYTES, TOKEN_BYTES } from './messages.ts';
import type { FromRank, Invitation, Returned, ToRank } from './messages.ts';
import type { Place } from './service.ts';

/**
 * After Stop, a rank that takes no step for so long is in a long computation, and is stopped there. Time on the clock
 * alone would mistake a rank on a busy computer for one.
 */
const STALL_MILLISECONDS = { cpu: 150, wall: 1000 };
const LOOK_MILLISECONDS = 50;

async function connectTo({ path, remote }: Invitation): Promise<Socket> {
  const attempt = async (socket: Socket) => (await once(socket, 'connect'), socket);
  return attempt(connect(path))
    .catch((error: Error) => (remote ? attempt(connect(remote)) : Promise.reject(error)))
    .catch(({ message }: Error) => {
      const hint = 'The option `address` gives the name by which ranks reach the computer of the kernel.';
      throw new MpiError(`a rank cannot reach the kernel: ${message}\n${hint}`);
    });
}

/** A thread inside MPI cannot be ended, and `process.exit` would wait for it. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

/** Ends one call early, when the kernel asks for that. */
class Watch {
  limit: number | undefined;
  bound: number | undefined;
  isAbandoned = false;
  hasInterrupted = false;
  private seen: { readonly count: number; readonly cpu: number; readonly wall: number } | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly control: StepControl,
    private readonly thread: WorkspaceThread,
  ) {}

  start(): void {
    this.timer ??= setInterval(() => this.look(), LOOK_MILLISECONDS);
  }

  end(): void {
    clearInterval(this.timer);
  }

  private look(): void {
    const { control, limit, bound } = this;
    const { count } = control;
    const now = { count, cpu: process.cpuUsage().user / 1e3, wall: performance.now() };
    const seen = (this.seen = this.seen?.count === count && !control.isWaiting ? this.seen : now);
    const isStalled = (['cpu', 'wall'] as const).some(
      (clock) => now[clock] - seen[clock] >= STALL_MILLISECONDS[clock],
    );
    this.isAbandoned ||= bound !== undefined && isAfter(count, bound);
    if (this.isAbandoned) control.abandon();
    else if (limit === undefined || isAfter(limit, count) || !isStalled) return;
    this.hasInterrupted = true;
    this.thread.interrupt();
  }
}

class Member {
  readonly left: Promise<void>;
  private readonly channel: Channel<ToRank, FromRank>;
  private watch: Watch | undefined;
  private answer: ((text: string | undefined) => void) | undefined;
  private isLeaving = false;
  private leave!: () => void;

  constructor(
    socket: Socket,
    private readonly rank: number,
    private readonly thread: WorkspaceThread,
    private readonly control: StepControl,
  ) {
    this.left = new Promise((resolve) => (this.leave = resolve));
    this.channel = new Channel(
      socket,
      (message) => this.receive(message),
      () => this.isLeaving || die(),
    );
  }

  private receive(message: ToRank): void {
    const { channel, control, watch } = this;
    switch (message.kind) {
      case 'call':
        return void this.perform(message.call).then((returned) => channel.send(returned));
      case 'answer':
        return this.answer?.(message.text);
      case 'leave':
        this.isLeaving = true;
        return void this.thread.serve('leave').finally(() => (channel.end(), this.leave()));
      case 'hold':
        return channel.send({ kind: 'held', steps: control.hold() });
    }
    if (!watch) return;
    if (message.kind === 'limit') control.limit((watch.limit = message.steps));
    else if (message.kind === 'bound') watch.bound = message.steps;
    else watch.isAbandoned = true;
    watch.start();
  }

  private async perform(call: Call): Promise<Returned> {
    const { thread, control } = this;
    control.reset();
    if (call.name === 'serve') return this.attempt(call);
    const watch = (this.watch = new Watch(control, thread));
    let returned: Returned | undefined;
    try {
      await thread.serve('begin');
      returned = await this.attempt(call);
      watch.end();
      this.watch = undefined;
      const { progress, backup } = await thread.serve('end', call.name === 'execute');
      const isAdrift = progress.isAdrift || (watch.hasInterrupted && !progress.hasStoppedTogether);
      return { ...returned, ...progress, isAdrift, backup };
    } catch (fault) {
      // The thread has ended, and this rank's arrays with it.
      const reason = (returned?.value as CellResult | undefined)?.error?.lines[0] ?? String(fault);
      this.channel.send({ kind: 'dying', reason });
      this.channel.end();
      return new Promise(() => {});
    }
  }

  private async attempt({ name, parameters }: Call): Promise<Returned> {
    const { thread } = this;
    try {
      const value = await (name === 'execute'
        ? this.execute(parameters[0] as CellRequest)
        : Reflect.apply(thread[name], thread, parameters));
      return { kind: 'return', value };
    } catch (fault) {
      return { kind: 'return', fault: fault instanceof Error ? fault.message : String(fault) };
    }
  }

  /** All ranks print and show the same, and only rank 0 is heard. */
  private async execute(request: CellRequest): Promise<Partial<CellResult>> {
    const { channel, thread } = this;
    const client: CellClient = {
      output: (output) => channel.send({ kind: 'output', output }),
      progress: (progress) => channel.send({ kind: 'progress', progress }),
      input: () => (channel.send({ kind: 'input' }), new Promise((resolve) => (this.answer = resolve))),
    };
    if (this.rank === 0) return thread.execute(request, client);
    const settings = request.settings && { ...request.settings, pictures: false, throttled: false };
    const { error } = await thread.execute({ ...request, settings }, { output() {}, input: client.input });
    return { error };
  }
}

/** Serves as a rank until the kernel says to leave. `invite` is called on rank 0. */
export async function serveAsRank(invite: (place: Place) => Promise<Invitation>): Promise<Place> {
  const [thread, control] = [new WorkspaceThread(), new StepControl()];
  try {
    const place = await thread.serve('join', control.words);
    const invitation = await thread.serve('share', place.rank === 0 ? await invite(place) : undefined);
    if (invitation.version !== VERSION)
      throw new MpiError(`rank ${place.rank} has Spar ${VERSION}, and the kernel has ${invitation.version}`);
    const [socket, greeting] = [await connectTo(invitation), Buffer.alloc(GREETING_BYTES)];
    greeting.write(invitation.token, 'hex');
    greeting.writeUInt32LE(place.rank, TOKEN_BYTES);
    greeting.writeUInt32LE(place.size, TOKEN_BYTES + 4);
    socket.write(greeting);
    await new Member(socket, place.rank, thread, control).left;
    return place;
  } finally {
    await thread.close();
  }
}
