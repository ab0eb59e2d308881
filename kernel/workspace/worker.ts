// The entry point of the thread in which cells run. thread.ts is the other end.
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { isStopRequested } from '../../runtime/fault.ts';
import { heap } from '../../runtime/heap/guard.ts';
import type { Service } from '../ranks/service.ts';
import type { CellOutput, StreamName } from './cell.ts';
import { BACKLOG, MARKS, NEWS, STOP } from './link.ts';
import type { Call, Calls, InputAnswer, Link, WorkerMessage } from './link.ts';
import { PrintBuffer } from './print-buffer.ts';
import { Throttle } from './throttle.ts';
import { Workspace } from './workspace.ts';

/** With this many outputs under way, the cell waits: a slow reader must not make memory grow. */
const LONGEST_BACKLOG = 64;

const { port, answers, signals, printMemory, objectLimit } = workerData as Link;
heap.attach(signals.subarray(MARKS), objectLimit);
const buffer = new PrintBuffer(printMemory);
const isStopped = () => isStopRequested(signals);
const post = (message: WorkerMessage) => port.postMessage(message);

/** Sleeps until `isReady`, or until the cell is interrupted. */
function waitUntil(isReady: () => boolean): void {
  for (;;) {
    const news = Atomics.load(signals, NEWS);
    if (isStopped() || isReady()) return;
    Atomics.wait(signals, NEWS, news);
  }
}

function postOutput(output: CellOutput): void {
  post(output);
  Atomics.add(signals, BACKLOG, 1);
  waitUntil(() => Atomics.load(signals, BACKLOG) < LONGEST_BACKLOG);
}

let questions = 0;

function readInput(): string | undefined {
  buffer.flush(postOutput);
  post({ kind: 'input', number: ++questions });
  let answer: InputAnswer | undefined;
  waitUntil(() => {
    do answer = receiveMessageOnPort(answers)?.message;
    while (answer && answer.number !== questions);
    return answer !== undefined;
  });
  return answer?.text;
}

const print = (stream: StreamName, text: string) => buffer.append(stream, text, postOutput);
const clock = {
  now: () => performance.now(),
  sleep(milliseconds: number) {
    const end = performance.now() + milliseconds;
    for (let left = milliseconds; left > 0; left = end - performance.now()) {
      const news = Atomics.load(signals, NEWS);
      if (isStopped()) return;
      Atomics.wait(signals, NEWS, news, left);
    }
  },
};
let isThrottled = true;
let throttle: Throttle | undefined;

const workspace = new Workspace({
  write: (stream, text) => (throttle ? throttle.write(stream, text) : print(stream, text)),
  show(shown) {
    buffer.flush(postOutput);
    postOutput(shown);
  },
  readInput,
  stop: signals.subarray(STOP, STOP + 1),
});

let service: Service | undefined;

const calls: Calls = {
  execute(request) {
    if (request.settings) isThrottled = request.settings.throttled ?? true;
    throttle = isThrottled ? new Throttle(print, clock) : undefined;
    return workspace.execute(request);
  },
  complete: (code, cursor) => workspace.complete(code, cursor),
  inspect: (code, cursor) => workspace.inspect(code, cursor),
  completeness: (code) => workspace.completeness(code),
  async serve(name, ...parameters) {
    service ??= new (await import('../ranks/service.ts')).Service(workspace);
    return Reflect.apply(service[name], service, parameters);
  },
};

port.on('message', async ({ name, parameters }: Call) => {
  let ending: WorkerMessage;
  try {
    ending = { kind: 'return', value: await Reflect.apply(calls[name], calls, parameters) };
  } catch (fault) {
    ending = { kind: 'throw', fault };
  }
  buffer.flush(postOutput);
  post(ending);
});
