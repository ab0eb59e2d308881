/** Reads a trace a line at a time, and checks all that a simulation relies on. */
import { closeSync, openSync, readSync } from 'node:fs';
import type * as z from 'zod/mini';
import { sum } from '../../runtime/layout/integer.ts';
import { MAX_PROCESSORS } from '../../runtime/layout/processors.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import { TRANSFER_LENGTH, type Step } from '../../runtime/model/steps.ts';
import { once } from '../../runtime/transport/once.ts';
import { encodingOf, FileError } from '../workspace/read-text.ts';
import { checked, FieldError } from './fields.ts';
import { headerSchema, LINE_SCHEMAS, TRACE_HEADER, type TraceLine } from './trace-format.ts';

const CHUNK_BYTES = 1 << 20;

/** Asked at the start of each cell, for what takes its steps. */
export type CellListener = (name: string) => (step: Step) => void;

function readChunk(path: string, position: number): Uint8Array {
  try {
    const [file, chunk] = [openSync(path, 'r'), new Uint8Array(CHUNK_BYTES)];
    try {
      return chunk.subarray(0, readSync(file, chunk, 0, CHUNK_BYTES, position));
    } finally {
      closeSync(file);
    }
  } catch (cause) {
    throw FileError.from('read', path, cause);
  }
}

const chunkOf = (path: string, position: number) => once(() => readChunk(path, position));

function* linesOf(path: string): Generator<string> {
  let [chunk, position, rest] = [chunkOf(path, 0), 0, ''];
  const encoding = encodingOf(Buffer.from(chunk.subarray(0, 4)));
  const decoder = new TextDecoder(encoding === 'utf-32' ? 'utf-8' : encoding);
  for (; chunk.length > 0; chunk = chunkOf(path, (position += chunk.length))) {
    const lines = decoder.decode(chunk, { stream: true }).split(/\r\n?|\n/);
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    yield* lines;
  }
  yield rest;
}

function demand(holds: boolean, path: readonly PropertyKey[], problem: string): asserts holds {
  if (!holds) throw new FieldError(path, problem);
}

type StepLine = Exclude<TraceLine, { kind: 'cell' | 'end' | 'site' | 'again' }>;

class CellReader {
  steps = 0;
  private processors = 0;
  private readonly sites: Site[] = [];
  /** Each with the number of processors that it was checked for. */
  private readonly named: { step: Step; processors: number }[] = [];

  constructor(private readonly take: (step: Step) => void) {}

  read(line: Exclude<TraceLine, { kind: 'cell' | 'end' }>): void {
    if (line.kind === 'site') return void this.sites.push(line);
    if (line.kind === 'again') {
      for (const [k, id] of line.ids.entries()) {
        demand(id < this.named.length, ['ids', k], `is ${id}, which no earlier step has`);
        const known = this.named[id];
        if (known.processors !== this.processors) this.check(known.step);
        known.processors = this.processors;
        this.pass(known.step);
      }
      return;
    }
    const step = this.stepOf(line);
    this.check(step);
    if (line.id === 0) this.named.length = 0;
    if (line.id !== undefined) {
      demand(line.id === this.named.length, ['id'], `must be 0 or ${this.named.length}, not ${line.id}`);
      this.named.push({ step, processors: this.processors });
    }
    this.pass(step);
  }

  private pass(step: Step): void {
    if (typeof step === 'object' && step.kind === 'processors')
      this.processors = sum(step.groups.map(({ count }) => count));
    this.steps++;
    this.take(step);
  }

  private stepOf(line: StepLine): Step {
    if (line.kind === 'sequential') return line.operations;
    if (!('site' in line) || line.site === undefined) return line as Step;
    demand(line.site < this.sites.length, ['site'], `is ${line.site}, which no earlier line describes`);
    const site = this.sites[line.site];
    if (line.kind !== 'exchange') return { ...line, site };
    return { ...line, site, transfers: Float64Array.from(line.transfers) };
  }

  private check(step: Step): void {
    const { processors } = this;
    if (typeof step === 'object' && step.kind === 'processors') {
      const count = sum(step.groups.map((group) => group.count));
      return demand(
        count >= 1 && count <= MAX_PROCESSORS,
        ['groups'],
        `must hold 1 to ${MAX_PROCESSORS} processors`,
      );
    }
    demand(processors > 0, ['kind'], 'must be processors in the first step of a cell');
    if (typeof step === 'number') return;
    const processor = (number: number, ...path: PropertyKey[]) => {
      if (number >= processors)
        throw new FieldError(path, `is processor ${number}, but there are ${processors}`);
    };
    const sameLength = (list: ArrayLike<number>, name: string, length: number) =>
      demand(list.length === length, [name], `must have ${length} numbers, not ${list.length}`);
    switch (step.kind) {
      case 'work':
        for (let k = 0; k < step.processors.length; k++) processor(step.processors[k], 'processors', k);
        return sameLength(step.operations, 'operations', step.processors.length);
      case 'exchange': {
        const { transfers, ends } = step;
        for (let k = 1; k < ends.length; k++)
          demand(ends[k] >= ends[k - 1], ['ends', k], 'is less than the one before');
        sameLength(transfers, 'transfers', TRANSFER_LENGTH * (ends[ends.length - 1] ?? 0));
        for (let at = 0; at < transfers.length; at += TRANSFER_LENGTH) {
          processor(transfers[at], 'transfers', at);
          processor(transfers[at + 1], 'transfers', at + 1);
          demand(transfers[at + 2] > 0, ['transfers', at + 2], 'must be a count of messages, at least 1');
        }
        return;
      }
      case 'message':
        processor(step.from, 'from');
        return processor(step.to, 'to');
      case 'broadcasts': {
        const { owners, times, offsets } = step;
        demand(owners.length > 0, ['owners'], 'is empty');
        if (offsets) sameLength(offsets, 'offsets', processors);
        const furthest = Array.from(offsets ?? []).reduce((a, b) => Math.max(a, b), 0);
        for (let k = 0; k < owners.length; k++) processor(owners[k] + furthest, 'owners', k);
        return sameLength(times, 'times', owners.length);
      }
      case 'disk':
        for (const [k, request] of step.requests.entries())
          for (const field of ['processor', 'file'] as const) processor(request[field], 'requests', k, field);
    }
  }
}

function parsed(text: string): { kind?: unknown } {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    throw new FieldError([], 'is not valid JSON');
  }
}

function lineFrom(json: { kind?: unknown }): TraceLine {
  const kinds = Object.keys(LINE_SCHEMAS) as (keyof typeof LINE_SCHEMAS)[];
  const kind = kinds.find((each) => each === json.kind);
  if (!kind) throw new FieldError(['kind'], `must be one of ${kinds.join(', ')}`);
  return checked<TraceLine>(LINE_SCHEMAS[kind] as z.ZodMiniType<TraceLine>, json);
}

/** Throws a `FileError` that names the line and the field. */
export function readTrace(path: string, onCell: CellListener): void {
  const refusal = (problem: string) => new FileError(`${path} is not a trace: ${problem}`);
  let [number, hasHeader] = [0, false];
  let cell: CellReader | undefined;
  try {
    for (const text of linesOf(path)) {
      number++;
      if (text.trim() === '') continue;
      if (!hasHeader) {
        if (!text.includes(TRACE_HEADER.kind))
          throw refusal(`it does not start with ${JSON.stringify(TRACE_HEADER)}`);
        hasHeader = Boolean(checked(headerSchema, parsed(text)));
        continue;
      }
      const line = lineFrom(parsed(text));
      if (line.kind === 'cell') {
        demand(!cell, ['kind'], 'is cell, but the cell before has no end');
        cell = new CellReader(onCell(line.name));
        continue;
      }
      demand(cell !== undefined, ['kind'], `must be cell, not ${line.kind}`);
      if (line.kind !== 'end') cell.read(line);
      else {
        demand(line.steps === cell.steps, ['steps'], `is ${line.steps}, but the cell has ${cell.steps}`);
        cell = undefined;
      }
    }
  } catch (error) {
    throw error instanceof FieldError ? refusal(`on line ${number}, ${error.message}`) : error;
  }
  if (!hasHeader) throw refusal('it is empty');
  if (cell) throw refusal('it ends in the middle of a cell');
}
