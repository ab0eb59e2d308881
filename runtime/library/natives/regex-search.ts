/**
 * Finds matches so that Stop can end the search. V8 backtracks without polling, and only a time limit or the end of
 * its thread stops it. So a search that may be long gets a short time limit, and after that a thread of its own.
 */
import { createContext, Script, type Context } from 'node:vm';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { pollStop } from '../../fault.ts';

/** A search of no more steps ends within a moment, and is spared the cost of a time limit. */
const MOST_UNWATCHED_STEPS = 2e8;
const TIME_LIMIT_MILLISECONDS = 200;
const POLL_MILLISECONDS = 20;
const MATCHES_IN_A_BATCH = 4096;

export interface Pattern {
  readonly regExp: RegExp;
  /** An upper bound on the steps that a search of a text of this length takes. */
  steps(length: number): number;
}

/** `source` is the part of the expression that can backtrack, and `starts` tells where a match may begin. */
export function patternOf(regExp: RegExp, source: string, starts: 'first' | 'anywhere'): Pattern {
  const bare = source.replace(/\\[pPu]\{\w+\}|\\[^1-9k]|\[(?:\\[^]|[^\]\\])*\]/g, 'x').replaceAll('(?', '(');
  const count = (tokens: RegExp) => bare.match(tokens)?.length ?? 0;
  const degree = count(/[*+{\\]/g) + (starts === 'anywhere' ? 1 : 0);
  const factor = source.length * 2 ** count(/[?|]/g);
  // A group that repeats can divide the text in exponentially many ways, if it has a choice of its own.
  const isExponential = /[*+{?|][^]*\)[*+{]/.test(bare);
  return { regExp, steps: (length) => (isExponential ? Infinity : factor * (length + 1) ** degree) };
}

interface Search {
  readonly regExp: RegExp;
  readonly text: string;
  readonly from: number;
  readonly most: number;
}

interface Batch {
  readonly matches: RegExpExecArray[];
  readonly next: number;
}

/** Its text also runs in another thread, so it uses nothing outside itself. */
function search({ regExp, text, from, most }: Search): Batch {
  const matches = [];
  regExp.lastIndex = from;
  for (let match; matches.length < most && (match = regExp.exec(text));) {
    match.input = '';
    matches.push(match);
    if (match[0] === '') regExp.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return { matches, next: regExp.lastIndex };
}

let timed: { readonly context: Context; readonly script: Script } | undefined;

/** Undefined if it takes too long. */
function searchBriefly(job: Search): Batch | undefined {
  const { context, script } = (timed ??= { context: createContext({}), script: new Script('run()') });
  context.run = () => search(job);
  try {
    return script.runInContext(context, { timeout: TIME_LIMIT_MILLISECONDS }) as Batch;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    context.run = undefined;
  }
}

const SEARCHER = `const { job, port, done } = require('node:worker_threads').workerData;
try { port.postMessage((${search})(job)); } catch (error) { port.postMessage(error); }
Atomics.store(done, 0, 1);
Atomics.notify(done, 0);`;

function searchInThread(job: Search, stop: Int32Array): Batch {
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(SEARCHER, { eval: true, workerData: { job, port, done }, transferList: [port] });
  try {
    while (Atomics.wait(done, 0, 0, POLL_MILLISECONDS) === 'timed-out') pollStop(stop);
    const answer = receiveMessageOnPort(port1)!.message as Batch | Error;
    if (answer instanceof Error) throw answer;
    return answer;
  } finally {
    port1.close();
    void worker.terminate();
  }
}

/** The first `most` matches. */
export function* matchesOf(pattern: Pattern, text: string, most: number, stop: Int32Array) {
  const isShort = pattern.steps(text.length) <= MOST_UNWATCHED_STEPS;
  for (let from = 0, left = most; left > 0; left -= MATCHES_IN_A_BATCH) {
    const job = { regExp: pattern.regExp, text, from, most: Math.min(left, MATCHES_IN_A_BATCH) };
    const { matches, next } = isShort ? search(job) : (searchBriefly(job) ?? searchInThread(job, stop));
    yield* matches;
    if (matches.length < MATCHES_IN_A_BATCH) return;
    from = next;
    pollStop(stop);
  }
}
