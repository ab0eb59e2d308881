import type { Timekeeper } from '../../runtime/model/timekeeper.ts';
import { TraceWriter } from './trace-writer.ts';

/** The trace files that the running cell is written to. */
export class Tracing {
  private readonly writers: TraceWriter[] = [];

  /** `path` is a trace to which every cell is added. */
  constructor(
    private readonly time: Timekeeper,
    private readonly path: string | undefined,
  ) {}

  openCell(name: string): void {
    if (this.path !== undefined) this.add(TraceWriter.appending(this.path, name));
  }

  add(writer: TraceWriter): void {
    this.writers.push(writer);
    this.time.listeners.push(writer);
  }

  /** Call this after the machine has closed the cell. Throws a `FileError`. */
  closeCell(): void {
    const writer = this.writers.pop();
    if (!writer) return;
    try {
      writer.close();
    } finally {
      this.closeCell();
    }
  }
}
