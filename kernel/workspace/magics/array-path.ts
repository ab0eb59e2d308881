// Finds the array that a magic names: a variable, or a path such as `grid.u`, `levels[2]` or `Heat.u`.
import type { ClassSymbol, FieldSymbol } from '../../../compiler/check/symbols.ts';
import { isReference, typeName, type ArrayType, type Type } from '../../../compiler/check/types.ts';
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import type { ArraySnapshot } from '../../display/index.ts';
import type { Session } from '../session.ts';
import { snapshotOf } from '../snapshot.ts';
import { didYouMean, MagicError, type Word } from './magic.ts';

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const STEP = String.raw`\.${NAME}|\[\s*\d+\s*(?:,\s*\d+\s*)*\]`;
export const PATH = `${NAME}(?:${STEP})*`;

/** What a path has reached. `value` is used only if the type is a reference. A class's name has `isClass`. */
interface Reached {
  readonly text: string;
  readonly type: Type;
  readonly value: unknown;
  readonly isClass?: true;
}

function fieldsOf(type: ClassSymbol | undefined): FieldSymbol[] {
  return type ? [...type.fields, ...fieldsOf(type.superclass)] : [];
}

function start({ evaluator }: Session, name: string, { span }: Word): Reached {
  const { checker, catalog } = evaluator.compiler;
  const variable = checker.variables().get(name);
  if (variable) {
    return {
      text: name,
      type: variable.type,
      value: evaluator.linker.cell(catalog.globals(variable)[0]).value,
    };
  }
  const type = checker.classNamed(name);
  if (type) return { text: name, type, value: undefined, isClass: true };
  throw new MagicError(span, `no variable is named ${name}`, didYouMean(name, checker.variables().keys()));
}

function field({ evaluator }: Session, from: Reached, name: string, { span }: Word): Reached {
  const { catalog } = evaluator.compiler;
  const fields = fieldsOf(from.type.kind === 'class' ? from.type : undefined);
  const found = fields.find((each) => each.name === name && (each.isStatic || !from.isClass));
  if (!found) {
    const hint = from.isClass
      ? undefined
      : didYouMean(
          name,
          fields.map((each) => each.name),
        );
    throw new MagicError(
      span,
      `${typeName(from.type)} has no ${from.isClass ? 'static ' : ''}field ${name}`,
      hint,
    );
  }
  const value = found.isStatic
    ? evaluator.linker.cell(catalog.globals(found)[0]).value
    : (from.value as Record<string, unknown>)[catalog.fields(found)[0].key];
  return { text: `${from.text}.${name}`, type: found.type, value };
}

function arrayAt({ text, type, value, isClass }: Reached, { span }: Word): SparArray {
  if (type.kind === 'array') return value as SparArray;
  throw new MagicError(
    span,
    `${text} ${isClass ? 'is a class' : `has type ${typeName(type)}`}, and is no array`,
  );
}

function element(from: Reached, step: string, word: Word): Reached {
  const array = arrayAt(from, word);
  const index = step.slice(1, -1).split(',').map(Number);
  const text = `${from.text}[${index}]`;
  if (index.length !== array.shape.length || index.some((at, d) => at >= array.shape[d]))
    throw new MagicError(word.span, `${text} is no element of an array of shape [${array.shape.join(', ')}]`);
  return { text, type: (from.type as ArrayType).element, value: array.peek(index, 0) };
}

function follow(session: Session, word: Word): Reached {
  const [name, ...steps] = word.text.match(new RegExp(`^${NAME}|${STEP}`, 'gu'))!;
  const present = (reached: Reached) => {
    if (isReference(reached.type) && reached.value === null)
      throw new MagicError(word.span, `${reached.text} is null`);
    return reached;
  };
  return steps.reduce(
    (from, step) =>
      present(step[0] === '.' ? field(session, from, step.slice(1), word) : element(from, step, word)),
    present(start(session, name, word)),
  );
}

/** The word matches `PATH`. Looking is no traffic, and runs none of the program. */
export function reachArray(session: Session, word: Word): { text: string; type: Type; array: SparArray } {
  const reached = follow(session, word);
  return { ...reached, array: arrayAt(reached, word) };
}

export function findArray(session: Session, word: Word): ArraySnapshot {
  const { text, type, array } = reachArray(session, word);
  return snapshotOf(session.machine, text, typeName(type), array);
}

/** Whether a word is an array as it stands. `levels[2]` is, while `a[2]` is a slice of one if `a` holds numbers. */
export function namesWholeArray(session: Session, word: Word): boolean {
  if (!new RegExp(`^${PATH}$`, 'u').test(word.text)) return false;
  if (!word.text.endsWith(']')) return true;
  const { type } = follow(session, { ...word, text: word.text.slice(0, word.text.lastIndexOf('[')) });
  return type.kind === 'array' && type.element.kind === 'array';
}
