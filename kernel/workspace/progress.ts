import { LANES } from '../../runtime/layout/progress-lanes.ts';
import { type ProgressBoard } from '../../runtime/progress/board.ts';
import type { Output } from '../display/output.ts';
import { type LoopProgress, progressOutput } from '../display/progress.ts';

/** In milliseconds: how long a loop runs before it is shown, and how often it is then shown anew. */
const PATIENCE = 1500;
const INTERVAL = 500;

/** Looks at the board during one cell, from outside the cell's thread, and tells of the loops that take long. */
export class ProgressWatcher {
  private readonly firstSeen = new Map<number, { readonly run: number; readonly at: number }>();
  private shownAt: number | undefined;

  /** `tell` is given nothing when no loop is long any more. */
  constructor(
    private readonly board: ProgressBoard,
    private readonly tell: (progress?: Output) => void,
  ) {}

  look(now: number): void {
    const loops = Object.values(LANES).flatMap((lane) => this.longLoopIn(lane, now));
    this.board.tick();
    if (loops.length === 0) return this.hide();
    if (now - (this.shownAt ?? -Infinity) < INTERVAL) return;
    this.shownAt = now;
    this.tell(progressOutput(loops));
  }

  /** While the cell waits for input, and when it ends. */
  pause(): void {
    this.firstSeen.clear();
    this.hide();
  }

  private hide(): void {
    if (this.shownAt !== undefined) this.tell();
    this.shownAt = undefined;
  }

  private longLoopIn(lane: number, now: number): LoopProgress[] {
    const reading = this.board.read(lane);
    if (!reading) return [];
    if (this.firstSeen.get(lane)?.run !== reading.run)
      this.firstSeen.set(lane, { run: reading.run, at: now });
    const age = now - this.firstSeen.get(lane)!.at;
    return age < PATIENCE ? [] : [{ ...reading, seconds: age / 1000 }];
  }
}
