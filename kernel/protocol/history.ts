import * as z from 'zod/mini';

export const historyRequestSchema = z.object({
  hist_access_type: z._default(z.enum(['tail', 'range', 'search']), 'tail'),
  output: z.nullish(z.boolean()),
  session: z.nullish(z.int()),
  start: z.nullish(z.int()),
  stop: z.nullish(z.int()),
  n: z.nullish(z.int()),
  pattern: z.nullish(z.string()),
  unique: z.nullish(z.boolean()),
});

type HistoryRequest = z.infer<typeof historyRequestSchema>;

export interface HistoryEntry {
  readonly count: number;
  readonly input: string;
  /** The text of the cell's value. */
  output?: string;
}

/** History is not stored, so there is one session. A request may also call it 0: "the current one". */
const SESSION = 1;

/** `*` and `?` as in a shell. Written out, because a regular expression can take exponential time. */
function matchesGlob(pattern: string, text: string): boolean {
  let [p, t, star, resume] = [0, 0, -1, 0];
  while (t < text.length) {
    if (pattern[p] === '*') [star, resume] = [p++, t];
    else if (pattern[p] === '?' || pattern[p] === text[t]) [p, t] = [p + 1, t + 1];
    else if (star >= 0) [p, t] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(p));
}

function select(entries: readonly HistoryEntry[], request: HistoryRequest): readonly HistoryEntry[] {
  const newest = (found: readonly HistoryEntry[]) =>
    found.slice(Math.max(0, found.length - (request.n ?? Infinity)));
  switch (request.hist_access_type) {
    case 'tail':
      return newest(entries);
    case 'range':
      if ((request.session || SESSION) !== SESSION) return [];
      return entries.filter(
        ({ count }) => count >= (request.start ?? 0) && count < (request.stop || Infinity),
      );
    case 'search': {
      const found = entries.filter(({ input }) => matchesGlob(request.pattern ?? '*', input));
      const latest = new Map(found.map((entry) => [entry.input, entry]));
      return newest(request.unique ? found.filter((entry) => latest.get(entry.input) === entry) : found);
    }
  }
}

/** The rows of a history_reply. */
export function queryHistory(entries: readonly HistoryEntry[], request: HistoryRequest): unknown[] {
  return select(entries, request).map(({ count, input, output }) => [
    SESSION,
    count,
    request.output ? [input, output ?? null] : input,
  ]);
}
