/** Compares the results of two runs of one cell: how they end, their variables with all that those reach, and their output. */
import type { ScalarType, Variable } from '../../../compiler/ir/ir.ts';
import type { Plane } from '../../../runtime/array/element.ts';
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import { valueIn } from '../../../runtime/core/cells.ts';
import { doubleToText, floatToText } from '../../../runtime/core/number-text.ts';
import {
  classOf,
  isArray,
  type JavaObject,
  type JavaString,
  type Reference,
} from '../../../runtime/core/objects.ts';
import { pollStop } from '../../../runtime/fault.ts';
import { formatShape, oneLine } from '../../display/format.ts';
import { elementStep, fieldStep, fieldValue, wholePlanes, type Holder } from './heap.ts';
import type { Run } from './starting-point.ts';

export interface Difference {
  /** `a[3]`, `p.next.x`, `line 2 of stdout`, `the ending`. */
  readonly place: string;
  readonly expected: string;
  readonly actual: string;
  /** For floating-point numbers. */
  readonly size?: { readonly absolute: number; readonly relative: number };
}

export function isOutput({ place }: Difference): boolean {
  return /^line \d+ of /.test(place);
}

export interface Comparison {
  /** The first difference that is not a slight one. */
  readonly first?: Difference;
  /** The largest of the slight ones before it. */
  readonly slight?: Difference;
}

export interface ComparisonOptions {
  /** Whether floating-point numbers that are close differ only slightly. */
  readonly allowsRounding: boolean;
  readonly ignored?: ReadonlySet<Variable>;
  /** For runs that were compiled apart: the variable of the second that stands for one of the first. */
  readonly counterparts?: ReadonlyMap<Variable, Variable>;
}

/** The relative differences that count as slight. A printed number may be a `float`, or be cut short. */
const CLOSE = { double: 1e-9, float: 1e-4 };
const DECIMAL = /(-?\d+\.\d+(?:[eE][-+]?\d+)?)/;
const LONGEST_TEXT = 80;

export function scalarText(value: unknown, type: ScalarType): string {
  if (type === 'double' || type === 'float')
    return (type === 'float' ? floatToText : doubleToText)(value as number);
  if (type === 'char') return `'${oneLine(String.fromCharCode(value as number), LONGEST_TEXT)}'`;
  if (type !== 'ref' || value === null) return String(type === 'boolean' ? Boolean(value) : value);
  const holder = value as Holder;
  if (isArray(holder)) return `an array of ${formatShape(holder.shape)} ${holder.element.name}`;
  return 'text' in holder
    ? quoted((holder as JavaString).text)
    : `an object of class ${holder.javaClass.name}`;
}

function quoted(text: string | undefined): string {
  return text === undefined ? 'missing' : `"${oneLine(text, LONGEST_TEXT)}"`;
}

export function endingOf({ outcome, abandoned }: Run): string {
  if (outcome.status === 'thrown')
    return outcome.message ? `${outcome.name}: ${outcome.message}` : outcome.name;
  if (outcome.status === 'exited') return `System.exit(${outcome.code})`;
  return outcome.status === 'ok' ? 'normal' : `not reached (${abandoned})`;
}

/** The way from a variable to a place. It is spelt out only for a difference. */
interface Path {
  readonly before?: Path;
  step(): string;
}

function spell(path: Path): string {
  const steps: string[] = [];
  for (let at: Path | undefined = path; at; at = at.before) steps.push(at.step());
  steps.reverse();
  return (steps.length > 12 ? [...steps.slice(0, 4), '…', ...steps.slice(-4)] : steps).join('');
}

class Comparer implements Comparison {
  first: Difference | undefined;
  slight: Difference | undefined;
  private readonly met = new Map<Holder, Holder | Set<Holder>>();
  private pending: [Holder, Holder, Path][] = [];

  constructor(
    private readonly allowsRounding: boolean,
    private readonly stop: Int32Array,
  ) {}

  variable(name: string, type: ScalarType, expected: unknown, actual: unknown): void {
    this.scalar(type, expected, actual, { step: () => name });
    for (const [left, right, path] of this.pending) {
      if (this.first) break;
      pollStop(this.stop);
      if (isArray(left)) this.elements(left, right as SparArray, path);
      else this.fields(left, right as JavaObject, path);
    }
    this.pending = [];
  }

  /** Numbers in it are compared as numbers. */
  text(expected: string | undefined, actual: string | undefined, path: Path): void {
    if (expected === actual) return;
    const [left, right] = [expected, actual].map((text) => text?.split(DECIMAL) ?? []);
    const isSlight = (piece: string, k: number) =>
      piece === right[k] ||
      (k % 2 === 1 && this.isSlight('float', Number(piece), Number(right[k]), path, [piece, right[k]]));
    if (left.length === right.length && left.every(isSlight)) return;
    // A long text is shown from just before where it differs.
    let common = 0;
    while (expected && actual && expected[common] === actual[common]) common++;
    const start = common > LONGEST_TEXT - 20 ? common - 20 : 0;
    const shown = (text?: string) => quoted(text && start ? `…${text.slice(start)}` : text);
    this.first ??= { place: spell(path), expected: shown(expected), actual: shown(actual) };
  }

  private scalar(type: ScalarType, expected: unknown, actual: unknown, path: Path): void {
    if (Object.is(expected, actual)) return;
    const isReal = type === 'float' || type === 'double';
    if (isReal && this.isSlight(type, expected as number, actual as number, path)) return;
    if (type === 'ref' && this.areAlike(expected as Reference, actual as Reference, path)) return;
    this.first ??= {
      place: spell(path),
      expected: scalarText(expected, type),
      actual: scalarText(actual, type),
      ...(isReal && sizeOf(expected as number, actual as number)),
    };
  }

  private isSlight(
    type: keyof typeof CLOSE,
    expected: number,
    actual: number,
    path: Path,
    texts?: string[],
  ): boolean {
    const { size } = sizeOf(expected, actual);
    if (!this.allowsRounding || !size || size.relative > CLOSE[type]) return false;
    if (!this.slight || size.relative > this.slight.size!.relative) {
      const [left, right] = texts ?? [expected, actual].map((value) => scalarText(value, type));
      this.slight = { place: spell(path), expected: left, actual: right, size };
    }
    return true;
  }

  /** If they are, what they hold is still to be compared. */
  private areAlike(expected: Reference, actual: Reference, path: Path): boolean {
    if (!expected || !actual || classOf(expected).name !== classOf(actual).name) return false;
    if (isArray(expected) && expected.shape.join() !== (actual as SparArray).shape.join()) return false;
    const known = this.met.get(expected);
    if (known === actual || (known instanceof Set && known.has(actual))) return true;
    this.met.set(expected, known ? (known instanceof Set ? known : new Set([known])).add(actual) : actual);
    this.pending.push([expected, actual, path]);
    return true;
  }

  private fields(expected: JavaObject, actual: JavaObject, before: Path): void {
    this.text((expected as JavaString).text, (actual as JavaString).text, before);
    // A class that was compiled twice has other keys the second time.
    const others = actual.javaClass.description.fields();
    for (const [k, field] of expected.javaClass.description.fields().entries()) {
      const path = { before, step: () => fieldStep(field.key) };
      this.scalar(field.type, fieldValue(expected, field), fieldValue(actual, others[k] ?? field), path);
    }
  }

  private elements(expected: SparArray, actual: SparArray, before: Path): void {
    const [left, right, types] = [wholePlanes(expected), wholePlanes(actual), expected.element.planes];
    if (left.every((plane, k) => haveSameBytes(plane, right[k]))) return;
    for (let k = 0; k < expected.length && !this.first; k++) {
      for (let plane = 0; plane < types.length; plane++) {
        if (Object.is(left[plane][k], right[plane][k])) continue;
        const step = () => elementStep(expected, k) + (types.length > 1 ? `.${plane}` : '');
        this.scalar(types[plane], left[plane][k], right[plane][k], { before, step });
      }
    }
  }
}

function haveSameBytes(...planes: readonly [Plane, Plane]): boolean {
  const [a, b] = planes.map(
    (plane) => ArrayBuffer.isView(plane) && new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength),
  );
  return a && b && Buffer.compare(a, b) === 0;
}

function sizeOf(expected: number, actual: number): Pick<Difference, 'size'> {
  const absolute = Math.abs(expected - actual);
  const relative = absolute && absolute / Math.max(Math.abs(expected), Math.abs(actual));
  return Number.isFinite(absolute) ? { size: { absolute, relative } } : {};
}

/** Only the variables that the code of `expected`, a trial, has named can differ. */
export function compareRuns(
  expected: Run,
  actual: Run,
  { allowsRounding, ignored, counterparts }: ComparisonOptions,
): Comparison {
  const comparer = new Comparer(allowsRounding, expected.program.runtime.host.stop);
  comparer.text(endingOf(expected), endingOf(actual), { step: () => "the cell's ending" });
  for (const variable of expected.program.globals.values()) {
    if (comparer.first || ignored?.has(variable)) continue;
    const left = valueIn(expected.program.cell(variable), variable.type);
    const right = valueIn(actual.program.cell(counterparts?.get(variable) ?? variable), variable.type);
    comparer.variable(variable.name, variable.type, left, right);
  }
  for (const stream of new Set([...expected.streams.keys(), ...actual.streams.keys()])) {
    const [left, right] = [expected, actual].map(({ streams }) => streams.get(stream)?.split('\n') ?? []);
    for (let k = 0; k < Math.max(left.length, right.length) && !comparer.first; k++)
      comparer.text(left[k], right[k], { step: () => `line ${k + 1} of ${stream}` });
  }
  return comparer;
}
