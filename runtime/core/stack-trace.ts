/**
 * Stack traces in the program's own terms. V8 records the JavaScript frames, which costs nothing until something
 * is thrown; each line of generated code stands for one place in a source.
 */
import type { Code } from './routine.ts';

/** What is known of one generated function. */
export interface CodeMap {
  /** Empty for top-level code. */
  readonly name: string;
  /** `In[3]:4:12`, for a line of the function's text, counted from 0. Library code has no places. */
  placeOf(line: number): string | undefined;
}

export interface Frame {
  readonly name: string;
  readonly place: string;
}

/** An `Error`. */
export interface StackHolder {
  readonly stack?: string;
}

/** Enough to show what recurses, and few enough that throwing stays cheap. */
export const MOST_FRAMES = 128;

/** `new Function` puts two lines before the text, and V8 counts from 1. */
const FIRST_LINE = 3;
const GENERATED_FRAME = /^ +at .*\bspar-code-(\d+):(\d+):\d+\)?$/gm;

const maps = new Map<number, WeakRef<CodeMap>>();
const forgetter = new FinalizationRegistry<number>((id) => maps.delete(id));
const mapsInUse = new WeakMap<Code, CodeMap>();
let nextId = 0;

/** Compiles a function expression whose free names are `constants`. Its map is kept as long as it is. */
export function compileMapped(text: string, constants: ReadonlyMap<string, unknown>, map: CodeMap): Code {
  const id = nextId++;
  maps.set(id, new WeakRef(map));
  forgetter.register(map, id);
  // V8 compiles in the parameters that are never assigned. The parentheses make it compile the function at once.
  const source = `'use strict';return(${text})\n//# sourceURL=spar-code-${id}`;
  const code = new Function([...constants.keys()].join(), source)(...constants.values()) as Code;
  mapsInUse.set(code, map);
  return code;
}

/** The frames of the user's code, innermost first. */
export function framesOf({ stack = '' }: StackHolder): Frame[] {
  return [...stack.matchAll(GENERATED_FRAME)].flatMap(([, id, line]) => {
    const map = maps.get(Number(id))?.deref();
    const place = map?.placeOf(Number(line) - FIRST_LINE);
    return map && place ? [{ name: map.name, place }] : [];
  });
}

const SHOWN_REPEATS = 3;

/** One line for each frame, but for a long run of equal ones. */
export function frameLines(frames: readonly Frame[]): string[] {
  const all = frames.map(({ name, place }) => `\tat ${name ? `${name}(${place})` : place}`);
  const lines: string[] = [];
  for (let start = 0, end = 0; start < all.length; start = end) {
    while (all[end] === all[start]) end++;
    const isLong = end - start > SHOWN_REPEATS + 1;
    lines.push(...all.slice(start, isLong ? start + SHOWN_REPEATS : end));
    if (isLong) lines.push('\t... and so on, in the same place');
  }
  return lines;
}
