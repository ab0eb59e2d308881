import type { Content } from '../../runtime/drawing.ts';
import type { Output } from '../display/output.ts';
import { sketchOf } from '../display/plots/index.ts';
import type { Shown } from './cell.ts';

/** In milliseconds, between two updates of a cell's figures, for each figure that is due. */
const INTERVAL = 250;
/** More would bring the browser down, and make Jupyter's server drop all that follows. */
const MOST_OUTPUTS = 100;
const CUT_OFF = `note: this cell has drawn ${MOST_OUTPUTS} outputs, and further ones are not shown. A Figure is drawn in place.`;

interface Figure {
  readonly id: string;
  latest: () => Output;
}

/** What one cell draws while it runs. A figure is updated a few times a second, and ends in its last state. */
export class Screen {
  private readonly figures = new Map<object, Figure>();
  private readonly outdated = new Set<Figure>();
  private outputs = 0;
  private nextUpdate = 0;

  constructor(
    private readonly show: (shown: Shown) => void,
    private readonly warn: (text: string) => void,
    private readonly now = () => performance.now(),
  ) {}

  draw(content: Content, figure?: object): void {
    if (!(figure && this.figures.has(figure)) && !this.hasRoom()) return;
    const sketch = sketchOf(content);
    if (figure) this.update(figure, sketch);
    else this.show({ kind: 'display', output: sketch() });
  }

  /** `latest` is called only if that state is shown, which may be later unless it `isUrgent`. */
  update(key: object, latest: () => Output, isUrgent = false): void {
    const known = this.figures.get(key);
    const figure = Object.assign(known ?? { id: `figure-${this.figures.size}` }, { latest });
    this.figures.set(key, figure);
    if (known) this.outdated.add(figure);
    if (known && !isUrgent && this.now() < this.nextUpdate) return;
    const due = known ? [...this.outdated] : [figure];
    for (const each of due) {
      this.show({ kind: 'display', output: each.latest(), id: each.id, isPassing: true });
      this.outdated.delete(each);
    }
    this.nextUpdate = this.now() + INTERVAL * due.length;
  }

  /** Call this however the cell ends. */
  close(): void {
    for (const { id, latest } of this.figures.values()) this.show({ kind: 'display', output: latest(), id });
    this.figures.clear();
  }

  private hasRoom(): boolean {
    if (++this.outputs === MOST_OUTPUTS + 1) this.warn(CUT_OFF);
    return this.outputs <= MOST_OUTPUTS;
  }
}
