/** A trace is JSON Lines: a header, and for each cell its steps between a `cell` and an `end`. docs/timeline.md describes it. */
import * as z from 'zod/mini';
import { MAX_PROCESSORS } from '../../runtime/layout/processors.ts';
import { formatOf, listOf, mustBe, numberIn, objectOf, text, wholeNumberIn } from './fields.ts';

export const TRACE_HEADER = { kind: 'spar-trace', format: 1 } as const;

export const headerSchema = objectOf({
  kind: z.literal(TRACE_HEADER.kind, mustBe(`"${TRACE_HEADER.kind}"`)),
  format: formatOf(TRACE_HEADER.format),
});

const amount = numberIn(0, 1e30, 'a number from 0 to 1e30');
const whole = wholeNumberIn(0, Number.MAX_SAFE_INTEGER);
const flag = z.boolean(mustBe('true or false'));

/** A step with an `id` may be named by a later `again`. The id 0 makes all earlier ones unknown. */
const id = z.optional(whole);
const line = <Kind extends string, Shape extends z.core.$ZodLooseShape>(kind: Kind, shape: Shape) =>
  objectOf({ kind: z.literal(kind), ...shape });

const group = objectOf({ count: wholeNumberIn(1, MAX_PROCESSORS), type: z.optional(text) });
const diskRequests = objectOf({
  processor: whole,
  file: whole,
  writes: flag,
  count: amount,
  bytes: amount,
  overlap: z.optional(amount),
});

export const LINE_SCHEMAS = {
  cell: line('cell', { name: text }),
  end: line('end', { steps: whole }),
  site: line('site', { source: text, line: whole, column: whole, text }),
  again: line('again', { ids: listOf(whole) }),
  processors: line('processors', { id, groups: listOf(group) }),
  sequential: line('sequential', { id, operations: amount }),
  work: line('work', { id, site: whole, processors: listOf(whole), operations: listOf(amount) }),
  checks: line('checks', { id, site: z.optional(whole), ownerTests: amount, inspectorChecks: amount }),
  exchange: line('exchange', {
    id,
    site: whole,
    transfers: listOf(whole),
    ends: listOf(whole),
    inTurn: flag,
  }),
  message: line('message', { id, site: whole, from: whole, to: whole, bytes: whole }),
  broadcasts: line('broadcasts', {
    id,
    site: whole,
    bytes: whole,
    owners: listOf(whole),
    times: listOf(whole),
    operations: amount,
    offsets: z.optional(listOf(whole)),
  }),
  barriers: line('barriers', { id, count: whole }),
  disk: line('disk', { id, site: whole, requests: listOf(diskRequests) }),
  reading: line('reading', { id }),
};

export type TraceLine = z.infer<(typeof LINE_SCHEMAS)[keyof typeof LINE_SCHEMAS]>;
