import { TestNotebook } from '../workspace/notebook.ts';

/** A notebook that has run some cells, and is asked about code in which `‸` marks the cursor. */
export class Editor {
  readonly notebook = new TestNotebook();

  constructor(...cells: string[]) {
    for (const cell of cells) this.notebook.run(cell);
  }

  completions(marked: string): string[] {
    const { matches } = this.notebook.workspace.complete(marked.replace('‸', ''), marked.indexOf('‸'));
    return matches.map(({ text }) => text);
  }

  /** The code, once its first completion is taken. */
  completed(marked: string): string {
    const code = marked.replace('‸', '');
    const { start, end, matches } = this.notebook.workspace.complete(code, marked.indexOf('‸'));
    return code.slice(0, start) + matches[0]?.text + code.slice(end);
  }

  inspection(marked: string): string | undefined {
    return this.notebook.workspace.inspect(marked.replace('‸', ''), marked.indexOf('‸'));
  }
}

export const EARLIER_CELL = `
/** The temperatures. */
double[*,*] <$ on=(lambda (i j) P[(block i)]) $> heat = new double[8,6];
int height = 3;
<$ template=Tiles[16], on=(lambda (i) P[(cyclic i)]) $>
/** A mesh, and the next coarser one. */
class Level {
    /** The values at the nodes. */
    double[] <$ on=(lambda (i) P[(cyclic i)]) $> nodes = new double[5];
    Level next;
    private int secret;
    static int count;
    /** An empty one. */
    Level() { }
    Level(Level next) { this.next = next; }
    /** Smooths some times. */
    Level smooth(int times) { return this; }
    static Level make() { return new Level(); }
}
Level[] levels = { new Level() };
/** Twice as much. */
int twice(int x) { return 2 * x; }
double twice(double x) { return 2 * x; }
class Ring(| type t, int n |) { t[] slots = new t[n]; t first() { return slots[0]; } }
`;
