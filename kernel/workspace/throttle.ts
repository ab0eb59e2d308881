import type { StreamName } from './cell.ts';

/**
 * Jupyter's server drops all output, errors and charts included, from a cell that sends 3 MB or 3,000 messages
 * within three seconds. A burst plus three seconds at the steady rate stays below both.
 */
const BURST_BYTES = 2_000_000;
const BYTES_PER_SECOND = 250_000;
/** Each change of stream starts a message. */
const BYTES_PER_MESSAGE = 1200;
/** More than this would only bring the browser down. */
const MOST_BYTES = 10_000_000;
/** A long text is let through piece by piece. */
const PIECE_LENGTH = 20_000;
const SHORTEST_PAUSE_MILLISECONDS = 20;

const SLOWED = 'note: this cell prints faster than Jupyter can show, so it is being slowed down.';
const CUT_OFF = `note: this cell has printed ${MOST_BYTES / 1e6} MB. It runs on, but the rest is not shown.`;

type Write = (stream: StreamName, text: string) => void;

export interface Clock {
  /** In milliseconds. */
  now(): number;
  sleep(milliseconds: number): void;
}

/** The most that text weighs inside a JSON message. */
function weigh(text: string): number {
  let bytes = 0;
  for (let k = 0; k < text.length; k++) {
    const unit = text.charCodeAt(k);
    if (unit >= 0x80) bytes += 3;
    else if (unit < 0x20) bytes += unit === 0x0a ? 2 : 6;
    else bytes += unit === 0x22 || unit === 0x5c ? 2 : 1;
  }
  return bytes;
}

/** Holds one cell's printing to what Jupyter can take: first by slowing it, and in the end by hiding it. */
export class Throttle {
  private total = 0;
  private credit = BURST_BYTES;
  private creditedAt: number;
  private stream: StreamName = 'stdout';
  private hasSlowed = false;

  constructor(
    private readonly pass: Write,
    private readonly clock: Clock,
  ) {
    this.creditedAt = clock.now();
  }

  write(stream: StreamName, text: string): void {
    for (let start = 0; start < text.length && this.total < MOST_BYTES; start += PIECE_LENGTH) {
      const piece = text.slice(start, start + PIECE_LENGTH);
      const bytes = weigh(piece);
      this.spend(bytes + (stream === this.stream ? 0 : BYTES_PER_MESSAGE));
      this.stream = stream;
      this.pass(stream, piece);
      this.total += bytes;
      if (this.total >= MOST_BYTES) this.pass('stderr', `\n${CUT_OFF}\n`);
    }
  }

  private spend(bytes: number): void {
    this.earn();
    if (this.credit < bytes) {
      if (!this.hasSlowed) this.pass('stderr', `\n${SLOWED}\n`);
      this.hasSlowed = true;
      this.clock.sleep(
        Math.max(SHORTEST_PAUSE_MILLISECONDS, (1000 * (bytes - this.credit)) / BYTES_PER_SECOND),
      );
    }
    this.credit -= bytes;
  }

  private earn(): void {
    const now = this.clock.now();
    this.credit = Math.min(BURST_BYTES, this.credit + ((now - this.creditedAt) * BYTES_PER_SECOND) / 1000);
    this.creditedAt = now;
  }
}
