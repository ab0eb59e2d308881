/** What `%%explain` says of one loop. */
import { sum } from '../../runtime/layout/integer.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import type * as predicted from '../explain/prediction.ts';
import { iterationsTable, setsTable } from './explanation-sets.ts';
import { formatBytes, formatCount, oneLine, plural, sourceLine } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { joined, left, right, RULE, sentence, tableOutput, type Cell } from './table.ts';
import { volumeText } from './traffic-tables.ts';

const MOST_COURSES = 4;
const MOST_STEPS = 8;
const FEWEST_REFERENCES = 8;

export interface Room {
  /** For each table. With none, iterations and sets are left out. */
  readonly rows: number;
  readonly isFolded: boolean;
}

type Words = (Cell | string)[];

const label = (text: string): Cell => ({ text: `${text}: `, bold: true });

export function codeCell(text: string, limit = 60): Cell {
  return { text: sourceLine(text, limit), code: true };
}

/** Words that may quote a program. MathJax would take its dollar signs for its own. */
function prose(text: string): Cell {
  return { text: oneLine(text.replace(/\s+/g, ' '), 200), code: /[$\\]/.test(text) };
}

export function positionCell({ source, line, column }: Site): Cell {
  return { text: `${oneLine(source, 60)}:${line}:${column}`, code: true };
}

export function causeCells({ value, origin }: predicted.Cause): Cell[] {
  return [...(value ? [codeCell(value, 40), { text: ', ' }] : []), prose(origin)];
}

function whereOfBody({ cause, pragma, home }: predicted.StepAccount, loop: Site): Words {
  if (pragma) return ['each iteration runs where its pragma says: ', codeCell(pragma.text), '.'];
  if (cause === 'pragma') {
    const isTasks = /^each\b/.test(loop.text);
    return [
      isTasks
        ? 'its statements are dealt out to the processors in turn.'
        : 'all of it runs where the code around it is placed.',
    ];
  }
  if (!home) return ['every processor runs every iteration, since the loop assigns no distributed element.'];
  const why =
    cause === 'selected'
      ? ', by owner selection.'
      : home.writes
        ? ', the element that it assigns.'
        : ', which it reads, since the loop only accumulates.';
  return ['each iteration runs on the owner of ', codeCell(home.site.text), why];
}

function whereOfTerm({ term, home }: predicted.StepAccount): Words {
  const where = home
    ? ['on the owner of ', codeCell(home.site.text), ', by owner selection,']
    : ['where its pragma says,'];
  return [codeCell(term!.text), ' is computed ', ...where, ' and only its value is sent.'];
}

function placing(schedule: predicted.ScheduleAccount, loop: Site): Output[] {
  const { steps, bytes, bytesUnselected, reductions } = schedule;
  const lines = [
    sentence(label('Where'), ...whereOfBody(steps.at(-1)!, loop)),
    ...steps.slice(0, Math.min(MOST_STEPS, steps.length - 1)).map((step) => sentence(...whereOfTerm(step))),
  ];
  if (bytesUnselected !== undefined) {
    const sizes = `${formatBytes(bytes)} instead of ${formatBytes(bytesUnselected)}`;
    lines.push(
      sentence(`Owner selection saves ${formatBytes(bytesUnselected - bytes)}: a run moves ${sizes}.`),
    );
  }
  if (reductions.length > 0)
    lines.push(
      sentence(label('Reduction'), codeCell(reductions.join(', ')), ', over a tree to processor 0 and back.'),
    );
  return lines;
}

function referencesTable(
  references: readonly predicted.ReferenceAccount[],
  moved: string,
  { rows }: Room,
): Output {
  const shown = references.slice(0, Math.max(FEWEST_REFERENCES, 2 * rows));
  const hasAxes = shown.some(({ axes }) => axes.length > 0);
  const ifAxes = <T>(cell: T): T[] => (hasAxes ? [cell] : []);
  return tableOutput({
    columns: [
      ...['Reference', 'Access', 'Pattern'].map(left),
      ...[...ifAxes('Axis at fault'), moved].map(right),
    ],
    rows: shown.map(({ site, writes, pattern, axes, elements }) => [
      codeCell(site.text),
      writes ? 'write' : 'read',
      { text: oneLine(pattern, 200), faint: pattern === 'local' },
      ...ifAxes(axes.join(', ')),
      typeof elements === 'number' ? { text: formatCount(elements), faint: elements === 0 } : 'unknown',
    ]),
    notes:
      shown.length < references.length
        ? [`And ${plural(references.length - shown.length, 'more reference')}.`]
        : [],
  });
}

/** The tables stand side by side where there is room, under a line that folds them away. */
function details(schedule: predicted.ScheduleAccount, loop: Site, { rows, isFolded }: Room): Output[] {
  if (rows === 0) return [];
  const tables = [iterationsTable(schedule, loop, rows), ...setsTable(schedule, rows)].map(
    (table) => tableOutput(table).data,
  );
  const boxes = tables.map(
    (table) =>
      `<div style="display:inline-block;vertical-align:top;margin-right:28px">${table['text/html']}</div>`,
  );
  const summary = `<summary>Iterations${tables.length > 1 ? ', and send and receive sets' : ''}</summary>`;
  const html = `<details${isFolded ? '' : ' open'}>${summary}${boxes.join('')}</details>`;
  return [htmlOutput(html, tables.map((table) => table['text/plain']).join('\n'))];
}

function courseLines(course: predicted.Course, loop: Site, room: Room): Output[] {
  const scheduled = (schedule: predicted.ScheduleAccount, ...more: Output[]) => [
    ...placing(schedule, loop),
    ...more,
    referencesTable(schedule.references, 'Elements moved', room),
    ...details(schedule, loop, room),
  ];
  switch (course.kind) {
    case 'empty':
      return [sentence('It has no iterations.')];
    case 'native':
      return scheduled(course.schedule, sentence(label('Tier'), 'a kernel in C.'));
    case 'js':
      return scheduled(
        course.schedule,
        sentence(label('Tier'), 'a kernel in JavaScript (', prose(course.reason ?? ''), ').'),
      );
    case 'unknown': {
      const unknown = sentence(
        label('Unknown'),
        'its schedule and its tier depend on ',
        ...causeCells(course.cause),
        '.',
      );
      if (!course.schedule) return [unknown, referencesTable(course.references, 'Elements moved', room)];
      const proviso =
        'What follows holds if its iterations are independent, and before owner selection. None of it is in the totals.';
      return [unknown, sentence(proviso), ...scheduled(course.schedule)];
    }
    default: {
      const isGeneral = course.kind === 'general';
      const reason = course.reason.map((part) =>
        typeof part === 'string' ? prose(part) : codeCell(part.text),
      );
      const where: Words = course.pragma
        ? ['each iteration runs where its pragma says: ', codeCell(course.pragma.text), '.']
        : isGeneral
          ? [
              'each iteration runs on the owner of the first distributed element that it assigns, or else reads.',
            ]
          : ['on every processor, but an assignment to a distributed element only on its holders.'];
      const tier = isGeneral ? 'the general path, which tests the owner of each access' : 'source order';
      return [
        sentence(label('Where'), ...where),
        sentence(label('Tier'), `${tier}, because `, ...reason, '.'),
        referencesTable(course.references, 'Elements moved in all', room),
      ];
    }
  }
}

function runsText({ count, differ, course, ...volume }: predicted.Runs): string {
  const times = count === 1 ? 'once' : plural(count, 'time');
  if (course.kind === 'unknown' || course.kind === 'empty') return `Runs ${times}.`;
  const moved = volume.messages > 0 ? `${volumeText(volume)}${count > 1 ? ' in all' : ''}` : 'nothing';
  const isKnown =
    !('references' in course) || course.references.every(({ elements }) => typeof elements === 'number');
  const sample = differ ? ' Its runs differ; the one that moves most is shown.' : '';
  const sets =
    'reason' in course && 'schedule' in course ? sum(course.schedule.transfers.map(({ bytes }) => bytes)) : 0;
  const reuse =
    !differ && volume.bytes < count * sets
      ? ' For the rest of its sets it reuses copies that were fetched before.'
      : '';
  return `Runs ${times}, and moves ${moved}${isKnown ? '' : ' besides what is unknown'}.${sample}${reuse}`;
}

export function loopSection({ site, runs, mayRunMore }: predicted.LoopAccount, room: Room): Output {
  const isCertain = runs.some(({ count }) => count > 0);
  const lines = [
    sentence({ ...codeCell(site.text, 80), bold: true }, ' at ', positionCell(site)),
    ...(mayRunMore
      ? [
          sentence(
            label('Unknown'),
            `whether and how often it runs${isCertain ? ' again' : ''} depends on `,
            ...causeCells(mayRunMore),
            '.',
          ),
        ]
      : []),
    ...runs
      .slice(0, MOST_COURSES)
      .flatMap((each) => [
        ...(each.count > 0 ? [sentence(runsText(each))] : []),
        ...courseLines(each.course, site, room),
      ]),
    ...(runs.length > MOST_COURSES
      ? [sentence(`Not listed: ${plural(runs.length - MOST_COURSES, 'other way')} in which it runs.`)]
      : []),
  ];
  const { data } = joined(lines);
  const html = `<div style="border-top:${RULE};margin-top:12px;padding-top:4px">${data['text/html']}</div>`;
  return htmlOutput(html, `\n${data['text/plain']}`);
}
