/** The one rule for cells that a test program cannot show, since it cannot press Stop. */
import { expect, it, vi } from 'vitest';
import { TestSession } from '../programs/harness/session.ts';

it('an interrupted cell keeps what it had done, and the old declarations that it did not reach', () => {
  const session = new TestSession();
  session.output('int done = 1, old = 1; int f() { return 1; }');
  // Stop is pressed while the cell waits for input.
  vi.spyOn(session.input, 'shift').mockImplementation(() => void (session.stop[0] = 1));
  const cell = 'done = 2; int fresh = 2; System.in.read(); String old = "new"; int f() { return 2; }';
  expect(session.runCell(cell).outcome).toEqual({ status: 'interrupted' });
  session.stop[0] = 0;
  expect(session.output('[done, fresh, old, f()]')).toBe('[2, 2, 1, 1]');
});
