import { appendFileSync } from 'node:fs';
import type { Site } from '../../runtime/ledger/traffic.ts';
import { sizeOf, type Step } from '../../runtime/model/steps.ts';
import { once } from '../../runtime/transport/once.ts';
import { FileError } from '../workspace/read-text.ts';
import { FileDraft } from '../workspace/write-file.ts';
import { TRACE_HEADER } from './trace-format.ts';

const BUFFER_CHARACTERS = 1 << 20;
/** Bounds what a reader must remember. */
const MOST_WORDS_NAMED = 1 << 22;
const MOST_IDS_ON_A_LINE = 1000;

export const EMPTY_TRACE = `${JSON.stringify(TRACE_HEADER)}\n`;

interface Destination {
  append(text: string): void;
  finish?(): void;
  discard?(): void;
}

/** Writes the steps of one cell as they come. */
export class TraceWriter {
  private buffer = '';
  private hasBegun = false;
  private steps = 0;
  private readonly sites = new Map<Site, number>();
  private readonly ids = new Map<Step, number>();
  private wordsNamed = 0;
  private again: number[] = [];
  /** A full disk must not surface in the middle of the program, so it waits for `close`. */
  private failure: FileError | undefined;

  private constructor(
    private readonly cell: string,
    private readonly destination: Destination,
  ) {}

  /** The file is replaced when the trace is whole. */
  static replacing(path: string, cell: string): TraceWriter {
    const writer = new TraceWriter(cell, new FileDraft(path));
    writer.write(TRACE_HEADER);
    writer.begin();
    return writer;
  }

  /** Adds to a trace, if the cell turns out to have any steps. */
  static appending(path: string, cell: string): TraceWriter {
    return new TraceWriter(cell, {
      append(text) {
        try {
          once(() => appendFileSync(path, text));
        } catch (cause) {
          throw FileError.from('write', path, cause);
        }
      },
    });
  }

  take(step: Step): void {
    if (this.steps++ === 0) this.begin();
    const known = this.ids.get(step);
    if (known !== undefined) {
      if (this.again.push(known) === MOST_IDS_ON_A_LINE) this.writeAgain();
      return;
    }
    this.writeAgain();
    if (typeof step === 'number')
      return this.write({ kind: 'sequential', id: this.name(step, 10), operations: step });
    const { kind, site, ...numbers } = step as typeof step & { site?: Site; transfers?: ArrayLike<number> };
    if (numbers.transfers) numbers.transfers = Array.from(numbers.transfers);
    const id = kind === 'message' ? undefined : this.name(step, sizeOf(step));
    this.write({ kind, id, site: site && this.numberOf(site), ...numbers });
  }

  close(): void {
    this.writeAgain();
    if (this.hasBegun) this.write({ kind: 'end', steps: this.steps });
    this.flush();
    try {
      if (this.failure) throw this.failure;
      this.destination.finish?.();
    } finally {
      this.destination.discard?.();
    }
  }

  private begin(): void {
    if (!this.hasBegun) this.write({ kind: 'cell', name: this.cell });
    this.hasBegun = true;
  }

  private name(step: Step, words: number): number {
    if (this.wordsNamed > MOST_WORDS_NAMED) {
      this.ids.clear();
      this.wordsNamed = 0;
    }
    this.wordsNamed += words;
    return this.ids.set(step, this.ids.size).size - 1;
  }

  private numberOf(site: Site): number {
    if (!this.sites.has(site)) {
      this.sites.set(site, this.sites.size);
      this.write({
        kind: 'site',
        source: site.source,
        line: site.line,
        column: site.column,
        text: site.text,
      });
    }
    return this.sites.get(site)!;
  }

  private writeAgain(): void {
    if (this.again.length === 0) return;
    this.write({ kind: 'again', ids: this.again });
    this.again = [];
  }

  private write(line: object): void {
    this.buffer += `${JSON.stringify(line)}\n`;
    if (this.buffer.length > BUFFER_CHARACTERS) this.flush();
  }

  private flush(): void {
    try {
      if (!this.failure && this.buffer) this.destination.append(this.buffer);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.failure = error;
    }
    this.buffer = '';
  }
}
