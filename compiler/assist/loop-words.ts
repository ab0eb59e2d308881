/** The statements that Spar adds to Java's, as Shift-Tab and %help describe them. */
import type { Description } from './descriptions.ts';

export const LOOP_WORDS: ReadonlyMap<string, Description> = new Map([
  [
    'foreach',
    {
      signature: 'foreach (i :- 0:n, j :- low:high:step) STATEMENT',
      doc: 'A loop whose iterations may run in any order, and so in parallel. A range leaves out its upper bound.',
    },
  ],
  [
    'forall',
    {
      signature: 'forall (i :- 0:n, j :- low:high:step) STATEMENT',
      doc: 'A parallel loop in which every iteration reads the state from before the loop.',
    },
  ],
  [
    'each',
    { signature: 'each { STATEMENT … }', doc: 'Tasks that may run in any order, and so side by side.' },
  ],
]);
