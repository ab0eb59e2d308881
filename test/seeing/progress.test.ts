import { describe, expect, it } from 'vitest';
import { StatusLine } from '../../kernel/cli/status-line.ts';
import { type Audience, CellPublisher } from '../../kernel/protocol/cell-publisher.ts';
import { textOutput } from '../../kernel/workspace/magics/magic.ts';
import { ProgressWatcher } from '../../kernel/workspace/progress.ts';
import { Workspace } from '../../kernel/workspace/workspace.ts';
import { HOLDER, LANES } from '../../runtime/layout/progress-lanes.ts';
import { BOARD_BYTES, ProgressBoard } from '../../runtime/progress/board.ts';
import { describeWith } from '../support/outside.ts';

const stop = new Int32Array(new SharedArrayBuffer(BOARD_BYTES), 0, 1);
const board = ProgressBoard.beside(stop);
let readings: string[] = [];
const write = () => {
  const reading = board.read(LANES.inOrder);
  readings.push(reading ? `${reading.head} ${reading.done}/${reading.total}` : 'none');
};
const workspace = new Workspace({ write, show() {}, readInput: () => undefined, stop });

/** What the board says whenever the cell prints. */
function whilePrinting(code: string): string[] {
  readings = [];
  const { error } = workspace.execute({
    name: 'In[1]',
    code: code.replaceAll('LOOK', 'System.out.print(0)'),
  });
  expect(error?.lines).toBeUndefined();
  return readings;
}

/** What the last loop in a lane had posted when it ended. */
function lastPosted(lane: number, code: string): { done: number; total: number } {
  whilePrinting(code);
  expect(board.read(lane)).toBeUndefined();
  board.fields[lane + HOLDER] = 1;
  const { done, total } = board.read(lane)!;
  board.leave(lane);
  return { done, total };
}

describe('a loop in order', () => {
  it.each([
    ['for (i :- 4:10:4)', 'LOOK;', ['0/2', '1/2']],
    ['for (int i = 1; i <= 2; i++)', 'LOOK;', ['0/2', '1/2']],
    ['for (long i = 1L << 40; i > (1L << 40) - 6; i -= 3)', 'LOOK;', ['0/2', '1/2']],
    ['for (double t = 0; t < 1; t += 0.5)', 'LOOK;', ['0/2', '1/2']],
    ['foreach (i :- 0:2, j :- 0:1)', 'LOOK;', ['0/2', '1/2']],
  ])('posts its course: %s', (head, body, expected) => {
    expect(whilePrinting(`${head} ${body} LOOK;`)).toEqual([
      ...expected.map((each) => `${head} ${each}`),
      'none',
    ]);
  });

  it('counts its iterations if it has no bound', () => {
    expect(whilePrinting('int n = 0; while (n++ < 2) { LOOK; }')).toEqual([
      'while (n++ < 2) 0/NaN',
      'while (n++ < 2) 1/NaN',
    ]);
  });

  it('is not displaced by the loops that it calls, and gives way however it ends', () => {
    const code = `int inner() { for (k :- 0:9) { LOOK; return k; } return 0; }
      try { for (t :- 0:5) { inner(); if (t == 1) throw new Error(); } } catch (Error e) {} inner(); LOOK;`;
    expect(whilePrinting(code)).toEqual([
      'for (t :- 0:5) 0/5',
      'for (t :- 0:5) 1/5',
      'for (k :- 0:9) 0/9',
      'none',
    ]);
  });

  it('goes on posting when it is tight, and when it has moved to WebAssembly', () => {
    expect(lastPosted(LANES.inOrder, 'double s = 0; for (i :- 0:5000) s += i;')).toEqual({
      done: 4096,
      total: 5000,
    });
    const { done, total } = lastPosted(
      LANES.inOrder,
      '{ long x = 1; for (long i = 0; i < 30000000; i++) x = x * 31 + i; }',
    );
    expect(done / total).toBeGreaterThan(0.5);
  });
});

function kernelsCountAll(backend: string): void {
  it.each([
    'foreach (i :- 0:300, j :- 0:70) m[i,j] = i;',
    'foreach (i :- 0:300, j :- 0:70) for (k :- 0:i) m[i,j] += k;',
    'double sum = 0; foreach (i :- 0:21000) sum += i;',
  ])(`counts each iteration of %s`, (loop) => {
    const declared = 'double[*,*] <$ on=(lambda (i j) P[(cyclic i 4)]) $> m = new double[300,70];';
    expect(lastPosted(LANES.planned, `%backend ${backend}\n${declared} ${loop}`)).toEqual({
      done: 21_000,
      total: 21_000,
    });
  });
}

describe('a kernel in JavaScript', () => kernelsCountAll('js'));
describeWith(['cc'], 'a kernel in C', () => kernelsCountAll('native'));

it('shows a loop only once it has run for a while, and never a series of short ones', () => {
  const told: (string | undefined)[] = [];
  const watcher = new ProgressWatcher(board, (progress) => told.push(progress?.data['text/plain']));
  const site = { source: 'In[2]', line: 3, column: 1, text: 'foreach (i :- 0:n)' };
  for (let now = 0; now < 5000; now += 100) {
    if (now <= 3000) board.enterPlanned(site, 1000);
    board.fields[LANES.planned + 1] = 250;
    watcher.look(now);
  }
  board.leave(LANES.planned);
  watcher.look(5000);
  expect(told).toEqual(['25%: 250 of 1,000 in 2 s, about 5 s left  In[2]:3 foreach (i :- 0:n)', undefined]);
});

describe('progress leaves nothing behind', () => {
  function published(audience: Audience): string[] {
    const messages: string[] = [];
    const publisher = new CellPublisher(
      (type, { text = '' }) => messages.push(`${type} ${text}`.trim()),
      'id',
      1,
      audience,
    );
    for (const text of ['a', 'b']) {
      publisher.progress(textOutput('50%'));
      publisher.output({ kind: 'stream', name: 'stdout', text });
    }
    publisher.removeProgress();
    return messages;
  }

  it('in a notebook, which is sent the other outputs again', () => {
    expect(published('notebook')).toEqual([
      'display_data',
      'stream a',
      'update_display_data',
      'stream b',
      'clear_output',
      'stream ab',
    ]);
  });

  it('for any other client, which is sent nothing twice', () => {
    expect(published('other')).toEqual(['display_data', 'clear_output', 'stream a', 'stream b']);
  });

  it.each([
    [true, '\r\x1b[K50%\r\x1b[K'],
    [false, ''],
  ])('on standard error (a terminal: %s)', (isTTY, expected) => {
    let written = '';
    const line = new StatusLine({ isTTY, columns: 80, write: (text) => Boolean((written += text)) });
    line.show(textOutput('50%'));
    line.makeWayFor('half a line');
    line.show(textOutput('60%'));
    line.show(undefined);
    expect(written).toBe(expected);
  });
});
