/** What a check has found, in words and as data. */
import type { Diagnostic } from '../../compiler/diagnostic.ts';
import { siteOf } from '../../compiler/emit/js/sites.ts';
import { spanText, type Span } from '../../compiler/source.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import type { Absence } from '../../runtime/schedule/residence.ts';
import { sourceLine } from '../display/format.ts';
import type { ProgramLinker } from '../workspace/evaluation/linker.ts';
import { scalarText, type Difference } from '../workspace/trial/differences.ts';
import { elementStep, fieldStep, forEachReference, type Holder } from '../workspace/trial/heap.ts';
import type { WatchedLoop } from './probes.ts';
import type { Conflict, Party } from './running-loop.ts';

/** An entry of `check.findings` in the report. docs/check.md describes it. */
export interface FindingEntry extends Partial<Difference> {
  readonly kind:
    'race' | 'independent' | 'forall' | 'dependsOn' | 'resident' | 'processors' | 'order' | 'rounding';
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place: string;
  readonly accesses?: readonly (Site & { readonly access: string; readonly iteration?: readonly number[] })[];
  readonly holders?: readonly number[];
  readonly processor?: number;
  readonly seed?: number;
}

export interface Finding {
  readonly entry: FindingEntry;
  readonly diagnostics: readonly Diagnostic[];
}

const LONGEST_NAME = 60;
const MOST_SEARCHED = 100_000;
const MOST_HOLDERS = 8;

function finding(entry: FindingEntry, span: Span, hint: string, ...notes: Diagnostic[]): Finding {
  const all: Diagnostic[] = [{ severity: entry.severity, span, message: entry.message }, ...notes];
  return { entry, diagnostics: [...all.slice(0, -1), { ...all.at(-1)!, hint }] };
}

/** `a` of `a[i]` or `a@v`, and `p` of `p.x`. */
function holderText(span: Span): string {
  const text = sourceLine(spanText(span), Infinity);
  if (!text.endsWith(']')) return text.replace(/\s*(@.*|\.\s*[\w$]+)$/, '');
  let depth = 0;
  const opening = [...text.matchAll(/[[\]]/g)].findLast(
    ([bracket]) => (depth += bracket === ']' ? 1 : -1) === 0,
  );
  return sourceLine(text.slice(0, opening?.index).replace(/\s*@[\w$\s]*$/, ''), LONGEST_NAME);
}

/** The shortest way to it from a variable, preferably one that `texts` name. */
function pathTo(wanted: object, program: ProgramLinker, texts: readonly string[]): string | undefined {
  const isNamed = (name: string) => Number(texts.some((text) => text.split(/[^\w$]/)[0] === name));
  const roots = program.globals.values().filter(({ type }) => type === 'ref');
  const paths = new Map<Holder, () => string>();
  for (const variable of roots.sort((a, b) => isNamed(b.name) - isNamed(a.name))) {
    const holder = program.cell(variable).value as Holder | null;
    if (holder && !paths.has(holder)) paths.set(holder, () => variable.name);
  }
  let level = [...paths.keys()];
  for (let depth = 0; depth < 6 && !paths.has(wanted as Holder); depth++) {
    const next: Holder[] = [];
    for (const holder of level) {
      forEachReference(holder, (inner, step) => {
        if (paths.has(inner) || (paths.size > MOST_SEARCHED && inner !== wanted)) return;
        paths.set(inner, () => paths.get(holder)!() + step());
        next.push(inner);
      });
    }
    level = next;
  }
  return paths.get(wanted as Holder)?.();
}

function placeOf({ holder, access, position, parties, loop }: Conflict, program: ProgramLinker): string {
  const { variable, key, span } = access;
  if (variable) return variable.name.replace(/(\.\d+)+$/, '');
  const texts = parties.map(({ probe }) => holderText(probe.span ?? loop.span));
  const step =
    typeof key === 'number'
      ? elementStep(holder as SparArray, position)
      : fieldStep(key).replace(/(\.\d+)+$/, '');
  const path = pathTo(holder, program, texts);
  if (path) return path + step;
  const part = typeof key === 'number' ? `element ${step}` : `field ${step.slice(1)}`;
  if (!span)
    return `${part} behind ${sourceLine(spanText(parties[1].probe.span ?? loop.span), LONGEST_NAME)}`;
  const written = holderText(span);
  // A field may stand without its object.
  if (`.${written}` === step) return `this${step}`;
  return /^[\w$.]+$/.test(written) ? written + step : `${part} of ${written}`;
}

function iterationText({ kind, indices }: WatchedLoop, { iteration }: Party): string {
  if (kind === 'each') return `task ${iteration[0] + 1}`;
  if (kind === 'array statement') return `position [${iteration}]`;
  const values = new Map<string, number[]>();
  for (const [d, index] of indices.entries()) {
    const name = index.replace(/\.\d+$/, '');
    values.set(name, [...(values.get(name) ?? []), iteration[d]]);
  }
  const parts = Array.from(values, ([name, all]) => `${name}=${all.length > 1 ? `[${all}]` : all}`);
  return `iteration ${parts.length > 1 ? `(${parts.join(', ')})` : parts}`;
}

export function conflictKind({ loop, parties }: Conflict): FindingEntry['kind'] {
  if (loop.kind !== 'forall') return loop.independent ? 'independent' : 'race';
  return parties.every(({ verb }) => verb === 'writes') ? 'forall' : 'dependsOn';
}

export function conflictFinding(conflict: Conflict, program: ProgramLinker): Finding {
  const { loop, parties, access } = conflict;
  const [kind, place] = [conflictKind(conflict), placeOf(conflict, program)];
  const spans = parties.map(({ probe }) => probe.span ?? loop.span);
  const [earlier, later] = parties.map((party) => {
    const what = party.value === undefined ? 'it' : scalarText(party.value, access.type);
    return `${iterationText(loop, party)} ${party.verb} ${what}`;
  });
  const { source, line } = siteOf(loop.span);
  const construct = `the ${loop.kind} at ${source}:${line}`;
  const [opening, hint] = {
    race: [
      `race on ${place}`,
      `harmless today, since ${construct} keeps source order for it; but the language allows any order, and the race costs parallelism`,
    ],
    independent: [
      `'independent' is false: race on ${place}`,
      `this breaks the promise of ${construct}, which may now give a wrong result; remove the pragma or the race`,
    ],
    forall: [
      `race on ${place}`,
      `this breaks the rule of ${construct}, whose iterations may write one place only if they agree; ${loop.independent ? 'with independent, either may win' : 'the later one wins'}`,
    ],
    dependsOn: [
      `'dependsOn' leaves out ${place}`,
      `this breaks the promise of ${construct}, that it need copy only what dependsOn names; add it there`,
    ],
  }[kind as 'race'];
  const accesses = parties.map(({ verb, iteration }, k) => ({
    ...siteOf(spans[k]),
    access: verb.slice(0, -1),
    iteration,
  }));
  const note: Diagnostic = { severity: 'note', span: spans[0], message: `${earlier} here` };
  const message = `${opening}: ${earlier}, and ${later}`;
  return finding({ kind, severity: 'error', message, place, accesses }, spans[1], hint, note);
}

export function absenceFinding(
  span: Span,
  { index, holders, processor, writes, isSequential, isOfBase }: Absence,
): Finding {
  const site = siteOf(span);
  const place = `${holderText(span)}${isOfBase ? '.base' : ''}[${index}]`;
  const listed = holders.slice(0, MOST_HOLDERS).join(', ') + (holders.length > MOST_HOLDERS ? ', …' : '');
  const [access, work] = [writes ? 'write' : 'read', isSequential ? 'statement' : 'iteration'];
  const message =
    `'resident' is false: ${sourceLine(site.text, LONGEST_NAME)} ${access}s ${place}, which is on ` +
    `processor${holders.length > 1 ? 's' : ''} ${listed}, but the ${work} runs on processor ${processor}`;
  const hint = isSequential
    ? 'sequential code runs on every processor, and an assignment on the holders of its element; the element was sent, as without the pragma'
    : 'the element was sent, as without the pragma; place the work with it, or remove the pragma';
  const accesses = [{ ...site, access }];
  return finding(
    { kind: 'resident', severity: 'error', message, place, accesses, holders, processor },
    span,
    hint,
  );
}

/** Two runs that were compared: one processor's in source order, and either a seeded order or the ordinary run. */
export type Pairing = { readonly seed: number } | { readonly processors: number };

/** `hint` is absent if the difference comes from rounding. */
export function differenceFinding(
  difference: Difference,
  pairing: Pairing,
  span: Span,
  hint?: string,
): Finding {
  const { place, expected, actual, size } = difference;
  const seed = 'seed' in pairing ? pairing.seed : undefined;
  const [here, there] =
    'seed' in pairing
      ? ['in source order', `in the order of seed ${seed}`]
      : ['on one processor', pairing.processors > 1 ? `on ${pairing.processors}` : 'in the ordinary run'];
  const contrast = `${place} is ${expected} ${here}, but ${actual} ${there}`;
  if (hint) {
    const [kind, what] =
      seed === undefined ? (['processors', 'the processors'] as const) : (['order', 'the order'] as const);
    return finding(
      { kind, severity: 'error', message: `the result depends on ${what}: ${contrast}`, ...difference, seed },
      span,
      hint,
    );
  }
  const amount = size
    ? ` (a difference of ${size.absolute.toPrecision(2)}, relative ${size.relative.toPrecision(2)})`
    : '';
  const message = `${size ? 'only rounding differs' : 'rounding changes a result'}: ${contrast}${amount}`;
  const why = 'a floating-point reduction rounds differently in each order; that is no race';
  return finding({ kind: 'rounding', severity: 'warning', message, ...difference, seed }, span, why);
}
