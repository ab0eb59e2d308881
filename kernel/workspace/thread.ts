import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { isStopRequested, STOP_REQUESTED } from '../../runtime/fault.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { BOARD_BYTES, ProgressBoard } from '../../runtime/progress/board.ts';
import type { Service } from '../ranks/service.ts';
import type { CellClient, CellOutput, CellRequest, CellResult, Executor } from './cell.ts';
import { lostWorkspaceError } from './errors.ts';
import { objectLimits, watchHeap } from './heap-watch.ts';
import { BACKLOG, NEWS, SIGNALS, STOP } from './link.ts';
import type { Calls, InputAnswer, Link, Served, ServiceName, WorkerMessage } from './link.ts';
import { Painter } from './painter.ts';
import { PrintBuffer } from './print-buffer.ts';
import { ProgressWatcher } from './progress.ts';
import { emptyReport } from './report.ts';
import type { Settings } from './settings.ts';

/** Node's default stack is shallower than Java's, and its young generation too small for programs rich in objects. */
const RESOURCE_LIMITS = { stackSizeMb: 64, maxYoungGenerationSizeMb: 96 };
const COLLECT_MILLISECONDS = 100;

/** One worker, for as long as it lives. */
class WorkerEnd {
  readonly signals = new Int32Array(new SharedArrayBuffer(BOARD_BYTES), 0, SIGNALS);
  readonly buffer = new PrintBuffer();
  readonly calls = new MessageChannel();
  readonly answers = new MessageChannel();
  readonly worker: Worker;

  constructor() {
    const [port, answers] = [this.calls.port2, this.answers.port2];
    const { objectLimit, maxOldGenerationSizeMb } = objectLimits();
    const link: Link = { port, answers, signals: this.signals, printMemory: this.buffer.memory, objectLimit };
    this.worker = new Worker(packagePath('dist', 'worker.js'), {
      workerData: link,
      transferList: [port, answers],
      resourceLimits: { ...RESOURCE_LIMITS, maxOldGenerationSizeMb },
    });
  }

  wake(): void {
    Atomics.add(this.signals, NEWS, 1);
    Atomics.notify(this.signals, NEWS);
  }
}

/** A workspace in a worker thread, so that this thread stays free while a cell runs. A worker that dies is replaced. */
export class WorkspaceThread implements Executor {
  private end?: WorkerEnd;
  private readonly painter = new Painter();
  private pending?: { resolve(value: unknown): void; reject(fault: unknown): void };
  private client?: CellClient;
  /** Outputs wait here for the pictures ahead of them. */
  private delivery = Promise.resolve();
  private settings?: Settings;
  private processors = 0;
  private isAsking = false;

  /** A lazy one starts its worker at the first call. */
  constructor({ isLazy = false } = {}) {
    if (!isLazy) this.end = this.start();
  }

  async execute(request: CellRequest, client: CellClient): Promise<CellResult> {
    // A new worker starts with the settings of the one that it replaces.
    const settings = request.settings ?? (this.end ? undefined : this.settings);
    this.settings = settings ?? this.settings;
    const end = (this.end ??= this.start());
    this.client = client;
    this.isAsking = false;
    const watcher = new ProgressWatcher(ProgressBoard.beside(end.signals), (progress) => {
      this.delivery = this.delivery.then(() => client.progress?.(progress));
    });
    const timer = setInterval(() => {
      this.collect(end);
      if (this.isAsking) watcher.pause();
      else watcher.look(performance.now());
    }, COLLECT_MILLISECONDS);
    const stopWatchingHeap = watchHeap(end.signals);
    try {
      const result = await this.call('execute', { ...request, settings });
      this.processors = result.report.processors;
      return result;
    } catch (cause) {
      return { report: emptyReport('error', this.processors), error: lostWorkspaceError(cause) };
    } finally {
      clearInterval(timer);
      stopWatchingHeap();
      watcher.pause();
      await this.delivery;
      this.client = undefined;
    }
  }

  complete(code: string, cursor: number) {
    return this.call('complete', code, cursor);
  }

  inspect(code: string, cursor: number) {
    return this.call('inspect', code, cursor);
  }

  completeness(code: string) {
    return this.call('completeness', code);
  }

  /** For the move to ranks and back. */
  serve<Name extends ServiceName>(name: Name, ...parameters: Parameters<Service[Name]>) {
    return this.call('serve', name, ...parameters) as Promise<Served<Name>>;
  }

  interrupt(): void {
    this.painter.abandon();
    if (!this.end) return;
    Atomics.store(this.end.signals, STOP, STOP_REQUESTED);
    this.end.wake();
  }

  async close(): Promise<void> {
    // Terminating does not reach into a native loop, but the stop flag does.
    this.interrupt();
    await Promise.all([this.end?.worker.terminate(), this.painter.close()]);
  }

  private start(): WorkerEnd {
    const end = new WorkerEnd();
    let cause: unknown = new Error('the worker thread ended');
    end.calls.port1.on('message', (message: WorkerMessage) => this.receive(end, message));
    end.worker.on('error', (fault) => (cause = fault));
    end.worker.on('exit', () => {
      this.collect(end);
      end.calls.port1.close();
      this.end = undefined;
      this.pending?.reject(cause);
    });
    return end;
  }

  private call<Name extends keyof Calls>(name: Name, ...parameters: Parameters<Calls[Name]>) {
    const end = (this.end ??= this.start());
    // An earlier Stop is not meant for this call.
    Atomics.store(end.signals, STOP, 0);
    end.calls.port1.postMessage({ name, parameters });
    return new Promise<ReturnType<Calls[Name]>>((resolve, reject) => (this.pending = { resolve, reject }));
  }

  private collect(end: WorkerEnd): void {
    const printed = end.buffer.collect(() => {
      for (let next; (next = receiveMessageOnPort(end.calls.port1));) this.receive(end, next.message);
    });
    if (!printed) return;
    Atomics.add(end.signals, BACKLOG, 1);
    this.deliver(end, printed);
  }

  private receive(end: WorkerEnd, message: WorkerMessage): void {
    switch (message.kind) {
      case 'return':
        return this.pending?.resolve(message.value);
      case 'throw':
        return this.pending?.reject(message.fault);
      case 'input':
        return void this.answer(end, message.number);
      default:
        return this.deliver(end, message);
    }
  }

  private deliver(end: WorkerEnd, output: CellOutput): void {
    const finished = this.finish(output, isStopRequested(end.signals));
    this.delivery = this.delivery.then(async () => {
      this.client?.output(await finished);
      Atomics.sub(end.signals, BACKLOG, 1);
      end.wake();
    });
  }

  private async finish(output: CellOutput, isStopped: boolean): Promise<CellOutput> {
    // Half a surrogate pair has no UTF-8 form, and Java prints a question mark for it.
    if (output.kind === 'stream') return { ...output, text: output.text.replace(/\p{Cs}/gu, '?') };
    if (isStopped || output.isPassing || this.settings?.pictures === false) return output;
    return { ...output, output: await this.painter.paint(output.output) };
  }

  private async answer(end: WorkerEnd, number: number): Promise<void> {
    this.isAsking = true;
    // The prompt is among the outputs.
    await this.delivery;
    const answer: InputAnswer = { number, text: await this.client?.input() };
    this.isAsking = false;
    end.answers.port1.postMessage(answer);
    end.wake();
  }
}
