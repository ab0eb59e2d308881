import { setTimeout as sleep } from 'node:timers/promises';
import { $ZodError } from 'zod/v4/core';
import type { Executor } from '../workspace/cell.ts';
import { cellError, internalError } from '../workspace/errors.ts';
import type { Connection } from './connection.ts';
import { errorContent, Executions, type Reply } from './executions.ts';
import { historyRequestSchema, queryHistory } from './history.ts';
import { complete, inspect, isComplete, KERNEL_INFO } from './queries.ts';
import { KernelSockets } from './sockets.ts';
import type { Envelope, JsonObject } from './wire.ts';

/**
 * Run All sends its cells one by one, and the first can fail before the last has arrived. So the reply to a failed
 * cell waits until requests have stopped coming for this long, a limited number of times.
 */
const QUIET_MILLISECONDS = 50;
const MOST_WAITS = 20;

type RequestChannel = 'shell' | 'control';
type Handler = (request: Envelope) => Reply | undefined | Promise<Reply>;

const ok = (content: JsonObject): Reply => ({ content: { status: 'ok', ...content } });

function refusal(fault: unknown): Reply {
  const error =
    fault instanceof $ZodError
      ? cellError(
          'InvalidRequest',
          fault.issues.map(({ path }) => `${path.join('.')} is missing or wrong`).join(', '),
        )
      : internalError(fault);
  return { content: { status: 'error', ...errorContent(error) } };
}

/** Speaks the Jupyter protocol for an executor. Shell requests take turns; control requests are served at once. */
export class KernelServer {
  private readonly sockets: KernelSockets;
  private readonly executions: Executions;
  private readonly handlers: Record<RequestChannel, ReadonlyMap<string, Handler>>;
  private turn = Promise.resolve();
  /** Shell requests are numbered as they arrive. Those up to `abortedThrough` were queued behind a failure. */
  private received = 0;
  private receivedAt = 0;
  private abortedThrough = 0;
  private finish = () => {};

  constructor(connection: Connection, executor: Executor) {
    this.sockets = new KernelSockets(connection);
    this.executions = new Executions(this.sockets, executor);
    const control = {
      kernel_info_request: () => ok(KERNEL_INFO),
      interrupt_request: () => (executor.interrupt(), ok({})),
      shutdown_request: ({ content }) => ok({ restart: content.restart === true }),
    } satisfies Record<string, Handler>;
    const shell = {
      ...control,
      execute_request: (request) => this.executions.execute(request),
      complete_request: async ({ content }) => ok(await complete(executor, content)),
      inspect_request: async ({ content }) => ok(await inspect(executor, content)),
      is_complete_request: async ({ content }) => ok(await isComplete(executor, content)),
      history_request: ({ content }) =>
        ok({ history: queryHistory(this.executions.history, historyRequestSchema.parse(content)) }),
      comm_info_request: () => ok({ comms: {} }),
      // There are no comm targets.
      comm_open: (request) =>
        void this.sockets.publish(request, 'comm_close', { comm_id: request.content.comm_id, data: {} }),
    } satisfies Record<string, Handler>;
    this.handlers = { control: new Map(Object.entries(control)), shell: new Map(Object.entries(shell)) };
  }

  /** Serves until a shutdown request or `stop`. Rejects if a socket cannot be bound. */
  async serve(): Promise<void> {
    const finished = new Promise<void>((resolve) => (this.finish = resolve));
    try {
      await this.sockets.bind();
      this.sockets.publish(undefined, 'status', { execution_state: 'starting' });
      this.sockets.listen('stdin', (message) => this.executions.receiveInput(message));
      this.sockets.listen('control', (request) => void this.handle('control', request));
      this.sockets.listen('shell', (request) => this.enqueue(request));
      await finished;
    } finally {
      await this.sockets.close();
    }
  }

  stop(): void {
    this.finish();
  }

  private enqueue(request: Envelope): void {
    const number = ++this.received;
    this.receivedAt = performance.now();
    this.turn = this.turn.then(() => {
      const isAborted = number <= this.abortedThrough && request.header.msg_type === 'execute_request';
      return this.handle(
        'shell',
        request,
        isAborted ? () => ({ content: { status: 'aborted' } }) : undefined,
      );
    });
  }

  /** Every request gets busy and idle, whatever its type and whatever goes wrong. */
  private async handle(
    channel: RequestChannel,
    request: Envelope,
    handler = this.handlers[channel].get(request.header.msg_type),
  ): Promise<void> {
    const type = request.header.msg_type;
    this.sockets.publish(request, 'status', { execution_state: 'busy' });
    let reply: Reply | undefined;
    try {
      reply = await handler?.(request);
    } catch (fault) {
      reply = refusal(fault);
    }
    if (reply?.abortsQueue) await this.abortQueue();
    if (reply) {
      const count = type === 'execute_request' ? { execution_count: this.executions.count } : {};
      const content = { ...reply.content, ...count };
      this.sockets.answer(channel, request, type.replace(/request$/, 'reply'), content, reply.metadata);
    }
    this.sockets.publish(request, 'status', { execution_state: 'idle' });
    if (type === 'shutdown_request') this.stop();
  }

  private async abortQueue(): Promise<void> {
    for (let waits = 0; waits < MOST_WAITS; waits++) {
      const rest = this.receivedAt + QUIET_MILLISECONDS - performance.now();
      if (rest <= 0 && waits > 0) break;
      // At least once, so that requests which lie unread in the socket are seen.
      await sleep(Math.max(1, rest));
    }
    this.abortedThrough = this.received;
  }
}
