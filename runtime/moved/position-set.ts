import { appendRun, type Run } from '../layout/stretch.ts';

const PAGE_BITS = 10;
const WORDS_PER_PAGE = 2 ** PAGE_BITS / 32;

/** Row-major positions in an array, as a bitmap that has only the pages in use. */
export class PositionSet {
  private pages: Map<number, Int32Array> | undefined;

  /** Tells whether that took a new page. */
  add(position: number): boolean {
    let page = (this.pages ??= new Map<number, Int32Array>()).get(position >> PAGE_BITS);
    const isNew = !page;
    if (!page) this.pages.set(position >> PAGE_BITS, (page = new Int32Array(WORDS_PER_PAGE)));
    page[(position >> 5) % WORDS_PER_PAGE] |= 1 << position;
    return isNew;
  }

  /** Ascending. A run ends with its page at the latest. */
  *runs(): Iterable<Run> {
    for (const [number, page] of [...(this.pages ?? [])].sort(([a], [b]) => a - b)) {
      const runs: Run[] = [];
      for (let k = 0; k < WORDS_PER_PAGE; k++) {
        const start = (number << PAGE_BITS) + 32 * k;
        if (page[k] === -1) appendRun(runs, start, start + 32);
        else {
          for (let word = page[k]; word !== 0; word &= word - 1) {
            const position = start + 31 - Math.clz32(word & -word);
            appendRun(runs, position, position + 1);
          }
        }
      }
      yield* runs;
    }
  }
}
