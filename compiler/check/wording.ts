/** Pieces of messages. */
import { distance } from 'fastest-levenshtein';
import { positionOf, type Span } from '../source.ts';

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `In[3]:2:5` */
export function locationOf({ source, start }: Span): string {
  const { line, column } = positionOf(source, start);
  return `${source.name}:${line}:${column}`;
}

/** The first few of a list that may be long. */
export function listed(items: readonly string[], most = 5): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + rest;
}

/** The edit distance, in which a difference of case costs little and two swapped letters are one slip. */
function slips(written: string, known: string): number {
  const [a, b] = [written.toLowerCase(), known.toLowerCase()];
  if (a === b) return 0.5;
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

/** The name that `written` is most likely a misspelling of. Earlier ones win ties. */
export function nearest(written: string, names: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = (written.length < 3 ? 0.5 : written.length < 6 ? 1 : 2) + 0.1;
  for (const name of names) {
    if (name === written || Math.abs(name.length - written.length) > 2) continue;
    // Leaving a letter out is the commonest slip.
    const cost = slips(written, name) - (name.length > written.length ? 0.05 : 0);
    if (cost < least) [best, least] = [name, cost];
  }
  return best;
}

export function didYouMean(written: string, names: Iterable<string>): string | undefined {
  const name = nearest(written, names);
  return name && `did you mean '${name}'?`;
}
