/** What the world outside told one run, so that trials hear the same, and leave that world alone. */
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import type { JavaObject, JavaString } from '../../../runtime/core/objects.ts';
import { stampOf } from '../../../runtime/data/open.ts';
import { Fault } from '../../../runtime/fault.ts';
import type { OutsideCall } from '../evaluation/outside.ts';

const MOST_ANSWERS = 1 << 24;
const LONGEST_STREAM = 1 << 26;
const [OPEN, WRITE, CLOSE] = ['open', 'writeLocal', 'close'].map((name) => `java.io.Handle.${name}`);
const LISTING = 'java.io.File.namesIn';

/** What a run has written, by where it went: `stdout`, `stderr`, or `the file NAME`. */
export class Streams extends Map<string, string> {
  append(stream: string, text: string): void {
    const before = this.get(stream) ?? '';
    if (before.length < LONGEST_STREAM)
      this.set(stream, before + text.slice(0, LONGEST_STREAM - before.length));
  }
}

/** A seed for a generator that was given none is as good as the time, and so is what a probe finds. */
export function readsClock({ name }: OutsideCall): boolean {
  return /^(java\.lang\.System|spar\.lang\.Probe)\./.test(name) || name === 'java.util.Random.freshSeed';
}

/** Such a call is made again by each trial, since its answer is a whole array. */
export function readsArrayFile({ name }: OutsideCall): boolean {
  return name === 'spar.lang.ArrayFile.load' || name === 'spar.lang.ArrayFile.extent';
}

/** The open file of a `Handle`, which all copies of the handle share. */
function fileOf({ operands: [self] }: OutsideCall): unknown {
  return typeof self === 'object' ? (self as JavaObject).state : undefined;
}

export class Tape {
  /** Whether there were more answers than it holds. */
  isFull = false;
  /** By open file, and then by question. A `Fault` is an answer too. */
  private readonly answers = new Map<unknown, Map<string, unknown[]>>();
  private readonly paths = new Map<unknown, string>();
  /** How each array's file was when it was first read. */
  private readonly stamps = new Map<string, string | undefined>();
  private length = 0;

  /** An array's file that is no longer what the recorded run loaded. */
  get changedFile(): string | undefined {
    return [...this.stamps].find(([path, stamp]) => stampOf(path) !== stamp)?.[0];
  }

  record(call: OutsideCall, streams: Streams): unknown {
    if (readsArrayFile(call)) {
      const path = call.operands[1] as string;
      if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
      return call.perform();
    }
    const answers = this.answersTo(call);
    const keep = (answer: unknown) => (this.isFull ||= ++this.length > MOST_ANSWERS) || answers.push(answer);
    try {
      const answer = call.perform();
      if (call.name === OPEN) this.paths.set(fileOf(call), call.operands[1] as string);
      const names =
        call.name === LISTING && answer ? ((answer as SparArray).data as JavaString[]) : undefined;
      keep(call.name === OPEN ? fileOf(call) : names ? names.map(({ text }) => text) : answer);
      this.noteWriting(call, streams);
      return answer;
    } catch (error) {
      if (error instanceof Fault) keep(error);
      throw error;
    }
  }

  /** Answers the calls of one trial, from the start of the tape. */
  player(streams: Streams, abandon: (reason: string) => never): (call: OutsideCall) => unknown {
    const positions = new Map<unknown[], number>();
    return (call) => {
      const { name, operands, runtime } = call;
      if (readsArrayFile(call))
        return this.changedFile === undefined ? call.perform() : abandon(`${this.changedFile} has changed`);
      const answers = this.answersTo(call);
      const position = positions.get(answers) ?? 0;
      positions.set(answers, position + 1);
      if (position >= answers.length && name !== WRITE && name !== CLOSE) {
        if (readsClock(call)) return call.perform();
        abandon('it asks the input or the files for something that the ordinary run did not');
      }
      const answer = answers[position];
      if (answer instanceof Fault) throw new Fault(answer.exception, answer.message);
      if (name === OPEN) return void ((operands[0] as JavaObject).state = answer);
      this.noteWriting(call, streams);
      return name === LISTING && answer ? runtime.stringArray(answer as string[]) : answer;
    };
  }

  private noteWriting(call: OutsideCall, streams: Streams): void {
    if (call.name !== WRITE) return;
    const path = this.paths.get(fileOf(call));
    const bytes = Buffer.from((call.operands[1] as SparArray).data as Int8Array);
    streams.append(path === undefined ? 'an open file' : `the file ${path}`, bytes.toString('latin1'));
  }

  private answersTo(call: OutsideCall): unknown[] {
    const file = fileOf(call);
    const question = [call.name, ...call.operands.filter((operand) => typeof operand !== 'object')].join(
      '\0',
    );
    if (!this.answers.has(file)) this.answers.set(file, new Map());
    const byQuestion = this.answers.get(file)!;
    if (!byQuestion.has(question)) byQuestion.set(question, []);
    return byQuestion.get(question)!;
  }
}
