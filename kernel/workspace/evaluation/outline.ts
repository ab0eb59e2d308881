/** Looks into objects that have no `toString` of their own. That is no traffic, and ends whatever they refer to. */
import type { ClassSymbol } from '../../../compiler/check/symbols.ts';
import { isReference, typeName, type Type } from '../../../compiler/check/types.ts';
import { lineage } from '../../../compiler/lower/catalog.ts';
import { componentOf } from '../../../compiler/lower/scalars.ts';
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import { joinLong } from '../../../runtime/core/long.ts';
import { isArray, type JavaObject, type JavaString, type Reference } from '../../../runtime/core/objects.ts';
import { unravel } from '../../../runtime/layout/integer.ts';
import { formatShape, oneLine, plural } from '../../display/format.ts';
import type { Outline } from '../../display/outline.ts';
import type { Evaluator } from '../evaluator.ts';
import { placementText } from '../snapshot.ts';
import { safeTextOf } from './values.ts';

const MOST_ROWS = 40;
const DEEPEST = 5;
const MOST_ELEMENTS = 6;
const LINE = 60;

interface Part {
  readonly name: string;
  readonly type: Type;
  readonly scalars: readonly unknown[];
}

const referenceOf = ({ type, scalars }: Omit<Part, 'name'>) =>
  isReference(type) ? (scalars[0] as Reference) : null;

export class Outliner {
  constructor(private readonly evaluator: Evaluator) {}

  /** Whether its text would only name a class and a hash code, there or in a tuple. */
  isOpaque(type: Type, scalars: readonly unknown[]): boolean {
    if (type.kind === 'tuple')
      return type.elements.some((element, k) => this.isOpaque(element, componentOf(type, k, scalars)));
    const value = referenceOf({ type, scalars });
    if (value === null || isArray(value)) return value !== null;
    const hasOwnText = (symbol: ClassSymbol) =>
      symbol.superclass && symbol.methodsNamed('toString').some(({ parameters }) => parameters.length === 0);
    return !lineage(this.symbolOf(value)).some(hasOwnText);
  }

  /** A value for the cell of a table: `Point(x=1, y=2)`, `{1, 2, 3}`, or what the program would print. */
  line(type: Type, scalars: readonly unknown[], depth = 0): string {
    if (!this.isOpaque(type, scalars)) {
      const text = safeTextOf(this.evaluator.linker.runtime, type, scalars);
      return depth > 0 ? this.quoted({ type, scalars }, text) : text;
    }
    const part = { name: '', type, scalars };
    const value = referenceOf(part);
    const isObject = value !== null && !isArray(value);
    const [open, close] = isObject ? [`${this.typeOf(part)}(`, ')'] : value ? ['{', '}'] : ['[', ']'];
    const { parts, count } = this.partsOf(part);
    const texts: string[] = [];
    for (const inner of depth < 2 ? parts : []) {
      if (texts.join().length > LINE) break;
      texts.push(`${isObject ? `${inner.name}=` : ''}${this.line(inner.type, inner.scalars, depth + 1)}`);
    }
    return `${open}${[...texts, ...(count > texts.length ? ['…'] : [])].join(', ')}${close}`;
  }

  /** Nearer parts get their rows first. An object that is met again is named by where it was met first. */
  outline(root: Part): Outline {
    const nodeOf = (part: Part): Outline => ({
      name: part.name,
      type: this.typeOf(part),
      text: '',
      parts: [],
    });
    const queue = [{ part: root, node: nodeOf(root), path: root.name, depth: 0 }];
    const paths = new Map<object, string>();
    let room = MOST_ROWS;
    for (const { part, node, path, depth } of queue) {
      const { type, scalars } = part;
      const value = referenceOf(part);
      if (!this.isOpaque(type, scalars)) node.text = this.line(type, scalars, 1);
      else if (value && paths.has(value))
        Object.assign(node, { text: `the same as ${paths.get(value)}`, isRemark: true });
      else {
        if (value) paths.set(value, path);
        const array = value && isArray(value) ? value : undefined;
        const { parts, count } = this.partsOf(part);
        const opens =
          depth < DEEPEST &&
          room > 0 &&
          (!array || parts.some((each) => this.isOpaque(each.type, each.scalars)));
        const shown = opens ? parts.slice(0, room) : [];
        node.text = [array && this.arrayText(array), !opens && this.line(type, scalars, 1)]
          .filter(Boolean)
          .join(': ');
        room -= shown.length;
        for (const inner of shown) {
          node.parts.push(nodeOf(inner));
          const step = inner.name.startsWith('[') ? inner.name : `.${inner.name}`;
          queue.push({ part: inner, node: node.parts.at(-1)!, path: path + step, depth: depth + 1 });
        }
        if (opens && count > shown.length)
          node.parts.push({
            name: '…',
            type: '',
            text: `${count - shown.length} more`,
            isRemark: true,
            parts: [],
          });
      }
    }
    return queue[0].node;
  }

  private arrayText(array: SparArray): string {
    const size = array.shape.length === 1 ? plural(array.length, 'element') : formatShape(array.shape);
    return placementText(array) ? `${size}, placed` : size;
  }

  private quoted(part: Omit<Part, 'name'>, text: string): string {
    if ((referenceOf(part) as JavaString | null)?.text !== undefined) return `"${oneLine(text, LINE)}"`;
    return typeName(part.type) === 'char' ? `'${text}'` : oneLine(text, LINE);
  }

  private symbolOf({ javaClass }: JavaObject): ClassSymbol {
    const { compiler, linker } = this.evaluator;
    return compiler.catalog.symbolOf(linker.classOf(javaClass));
  }

  private typeOf(part: Part): string {
    const value = referenceOf(part);
    if (value === null || part.type.kind === 'array') return typeName(part.type);
    return isArray(value)
      ? `${value.element.name}[${value.shape.length > 1 ? value.shape.map(() => '*') : ''}]`
      : this.symbolOf(value).displayName;
  }

  /** Of an array, only the first few. */
  private partsOf(whole: Part): { parts: Part[]; count: number } {
    const { type, scalars } = whole;
    const all = (parts: Part[]) => ({ parts, count: parts.length });
    if (type.kind === 'tuple')
      return all(
        type.elements.map((element, k) => ({
          name: `[${k}]`,
          type: element,
          scalars: componentOf(type, k, scalars),
        })),
      );
    const value = referenceOf(whole)!;
    if (!isArray(value)) return all(this.fieldsOf(value));
    // An array that is held as an Object has no element type to go by.
    if (type.kind !== 'array' || value.view?.isWhole === false) return { parts: [], count: value.length };
    const parts = Array.from({ length: Math.min(MOST_ELEMENTS, value.length) }, (_, position) => {
      const index = unravel(position, value.shape, []);
      const elements = value.element.planes.map((_, plane) => value.peek(index, plane));
      return { name: `[${index}]`, type: type.element, scalars: elements };
    });
    return { parts, count: value.length };
  }

  private fieldsOf(object: JavaObject): Part[] {
    const slots = object as unknown as Record<string, number>;
    const fields = lineage(this.symbolOf(object))
      .reverse()
      .flatMap((symbol) => symbol.fields.filter(({ isStatic }) => !isStatic));
    return fields.map((field) => ({
      name: field.name,
      type: field.type,
      scalars: this.evaluator.compiler.catalog
        .fields(field)
        .map(({ key, type }) => (type === 'long' ? joinLong(slots[key], slots[`${key}^`]) : slots[key])),
    }));
  }
}
