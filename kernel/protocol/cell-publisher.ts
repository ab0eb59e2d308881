import type { Output } from '../display/output.ts';
import type { CellOutput } from '../workspace/cell.ts';
import type { JsonObject } from './wire.ts';

/** No more than this is sent a second time. It is far from the rate at which Jupyter's server drops output. */
const REPEATABLE = { outputs: 100, characters: 200_000 };

const BLANK = { data: {}, metadata: {} };

/**
 * A `notebook` has someone watching, and obeys `clear_output`. `spar run` keeps progress apart by itself. Any
 * other client may keep each message that it gets, so nothing is sent to it twice.
 */
export type Audience = 'notebook' | 'spar run' | 'other';

/** What a display's `transient` has, which no notebook saves. */
export type Transient = { display_id?: string; spar?: 'passing' | 'progress' };

/**
 * Publishes the outputs of one execute request, and its progress.
 *
 * The protocol cannot take back one output, only all of a cell's. So progress is removed by clearing the cell and
 * sending the rest again.
 */
export class CellPublisher {
  private readonly ids = new Set<string>();
  /** All that the cell shows, for as long as that can be repeated. */
  private shown: CellOutput[] | undefined = [];
  private characters = 0;
  private hasProgress = false;

  constructor(
    private readonly publish: (type: string, content: JsonObject) => void,
    private readonly requestId: string,
    private readonly count: number,
    private readonly audience: Audience,
  ) {}

  output(output: CellOutput): void {
    if (this.audience === 'other') this.removeProgress();
    this.remember(output);
    this.send(output);
  }

  progress(output: Output | undefined): void {
    const couldNotBeRemoved = this.audience === 'other' && this.shown?.length !== 0;
    if (couldNotBeRemoved || (!output && !this.hasProgress)) return;
    const transient: Transient = { display_id: `${this.requestId}-progress`, spar: 'progress' };
    this.publish(this.hasProgress ? 'update_display_data' : 'display_data', {
      ...(output ?? BLANK),
      transient,
    });
    this.hasProgress = true;
  }

  /** The client writes a prompt and its answer into the cell, and they could not be repeated. */
  beforeInput(): void {
    if (this.shown?.length === 0) this.removeProgress();
    this.shown = undefined;
  }

  /** Where the cell cannot be repeated, the progress stays as an output without data. */
  removeProgress(): void {
    if (!this.hasProgress || !this.shown || this.audience === 'spar run') return;
    this.hasProgress = false;
    this.publish('clear_output', { wait: false });
    // A client may still tie an id to the place that its output had before.
    for (const output of this.shown)
      this.send(output.kind === 'stream' ? output : { ...output, id: undefined });
  }

  private remember(output: CellOutput): void {
    const { shown } = this;
    if (!shown) return;
    const last = shown.at(-1);
    if (output.kind !== 'stream') {
      const { id } = output;
      const earlier = shown.findIndex((each) => id !== undefined && each.kind !== 'stream' && each.id === id);
      shown[earlier < 0 ? shown.length : earlier] = output;
    } else {
      this.characters += output.text.length;
      if (last?.kind !== 'stream' || last.name !== output.name) shown.push(output);
      else shown[shown.length - 1] = { ...last, text: last.text + output.text };
    }
    if (shown.length > REPEATABLE.outputs || this.characters > REPEATABLE.characters) this.shown = undefined;
  }

  private send(output: CellOutput): void {
    if (output.kind === 'stream') return this.publish('stream', { name: output.name, text: output.text });
    const { kind, id, isPassing } = output;
    if (kind === 'result')
      return this.publish('execute_result', { ...output.output, execution_count: this.count });
    if (id === undefined) return this.publish('display_data', { ...output.output, transient: {} });
    const transient: Transient = {
      display_id: `${this.requestId}/${id}`,
      ...(isPassing && { spar: 'passing' }),
    };
    this.publish(this.ids.has(id) ? 'update_display_data' : 'display_data', { ...output.output, transient });
    this.ids.add(id);
  }
}
