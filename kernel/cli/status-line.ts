import type { Output } from '../display/output.ts';

const ERASE = '\r\x1b[K';

/** Progress on the last line of a terminal. Where standard error is no terminal, it writes nothing. */
export class StatusLine {
  private isShown = false;
  private isLineFree = true;

  constructor(private readonly terminal: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>) {}

  show(progress: Output | undefined): void {
    if (!progress) return this.erase();
    if (!this.terminal.isTTY || !this.isLineFree) return;
    const line = progress.data['text/plain'].replaceAll('\n', '  |  ');
    this.terminal.write(ERASE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.isShown = true;
  }

  /** Call it before anything else is written. A line that the program has begun is left to the program. */
  makeWayFor(text: string): void {
    this.erase();
    if (text) this.isLineFree = text.endsWith('\n');
  }

  private erase(): void {
    if (this.isShown) this.terminal.write(ERASE);
    this.isShown = false;
  }
}
