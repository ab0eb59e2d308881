import type { SparArray } from '../../array/spar-array.ts';
import type { NativeMethods } from '../../core/natives.ts';
import type { JavaString, Reference } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { Fault } from '../../fault.ts';
import { isCodePoint } from './character.ts';
import { matches, replaceMatches, split } from './regex.ts';

/** A call takes only so many arguments. */
const CHARS_PER_CALL = 8192;

function outOfBounds(message: string): never {
  throw new Fault('StringIndexOutOfBoundsException', message);
}

function checked(text: string, index: number): number {
  return index >>> 0 < text.length ? index : outOfBounds(`String index out of range: ${index}`);
}

/** A method that changes nothing returns the string itself. */
function changed(self: JavaString, text: string): JavaString | string {
  return text === self.text ? self : text;
}

function compare(left: string, right: string): number {
  const common = Math.min(left.length, right.length);
  for (let k = 0; k < common; k++) {
    const difference = left.charCodeAt(k) - right.charCodeAt(k);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

function hash({ text }: JavaString): number {
  let sum = 0;
  for (let k = 0; k < text.length; k++) sum = (Math.imul(sum, 31) + text.charCodeAt(k)) | 0;
  return sum;
}

function ofLocalChars({ data }: SparArray, count: number): string {
  let text = '';
  for (let start = 0; start < count; start += CHARS_PER_CALL) {
    const codes = (data as Uint16Array).subarray(start, Math.min(count, start + CHARS_PER_CALL));
    text += Reflect.apply(String.fromCharCode, null, codes);
  }
  return text;
}

function lastIndexOf({ text }: JavaString, part: string, from: number): number {
  return from < 0 ? -1 : text.lastIndexOf(part, from);
}

export function stringNatives(runtime: Runtime): NativeMethods {
  const { stop } = runtime.host;
  return {
    setText: (self: JavaString, text: string) => void (self.text = text),
    ofLocalChars,
    ofLocalBytes: ({ data }: SparArray) => Buffer.from((data as Int8Array).buffer).toString(),
    // Java writes half a surrogate pair as a question mark.
    getBytes: ({ text }: JavaString) => runtime.arrayOf('byte', Buffer.from(text.replace(/\p{Cs}/gu, '?'))),
    toCharArray({ text }: JavaString) {
      const codes = new Uint16Array(text.length);
      for (let k = 0; k < codes.length; k++) codes[k] = text.charCodeAt(k);
      return runtime.arrayOf('char', codes);
    },
    length: ({ text }: JavaString) => text.length,
    charAt: ({ text }: JavaString, index: number) => text.charCodeAt(checked(text, index)),
    codePointAt: ({ text }: JavaString, index: number) => text.codePointAt(checked(text, index)),
    equals: ({ text }: JavaString, other: Reference) => text === (other as JavaString | null)?.text,
    hashCode: hash,
    compareTo: ({ text }: JavaString, other: string) => compare(text, other),
    intern: (self: JavaString) => runtime.intern(self.text, self),
    startsWith: ({ text }: JavaString, prefix: string, offset: number) =>
      offset >>> 0 <= text.length && text.startsWith(prefix, offset),
    indexOf: ({ text }: JavaString, part: string, from: number) => text.indexOf(part, from),
    'indexOf(int,int)': ({ text }: JavaString, code: number, from: number) =>
      isCodePoint(code) ? text.indexOf(String.fromCodePoint(code), from) : -1,
    lastIndexOf,
    'lastIndexOf(int,int)': (self: JavaString, code: number, from: number) =>
      isCodePoint(code) ? lastIndexOf(self, String.fromCodePoint(code), from) : -1,
    substring(self: JavaString, start: number, end: number) {
      const { length } = self.text;
      if (start < 0 || start > end || end > length)
        outOfBounds(`begin ${start}, end ${end}, length ${length}`);
      return end - start === length ? self : self.text.slice(start, end);
    },
    repeat(self: JavaString, count: number) {
      if (count < 0) throw new Fault('IllegalArgumentException', `count is negative: ${count}`);
      return count === 1 ? self : self.text.repeat(count);
    },
    replaceText: (self: JavaString, old: string, replacement: string) =>
      changed(
        self,
        self.text.replaceAll(old, () => replacement),
      ),
    toLowerCase: (self: JavaString) => changed(self, self.text.toLowerCase()),
    toUpperCase: (self: JavaString) => changed(self, self.text.toUpperCase()),
    matches: ({ text }: JavaString, regex: string) => matches(text, regex, stop),
    replaceAll: (self: JavaString, regex: string, replacement: string) =>
      changed(self, replaceMatches(self.text, regex, replacement, Infinity, stop)),
    replaceFirst: (self: JavaString, regex: string, replacement: string) =>
      changed(self, replaceMatches(self.text, regex, replacement, 1, stop)),
    split: ({ text }: JavaString, regex: string, limit: number) =>
      runtime.stringArray(split(text, regex, limit, stop)),
  };
}
