import type { NativeMethods } from '../../core/natives.ts';
import { Fault } from '../../fault.ts';

export function isCodePoint(code: number): boolean {
  return code >= 0 && code <= 0x10ffff;
}

/** A character whose other case takes several, as with ß, stays as it is. */
function mapped(code: number, map: (text: string) => string): number {
  if (!isCodePoint(code)) return code;
  const [first, more] = map(String.fromCodePoint(code));
  return more === undefined ? first.codePointAt(0)! : code;
}

export function characterNatives(): NativeMethods {
  const patterns = new Map<string, RegExp>();
  return {
    has(code: number, characterClass: string) {
      if (!patterns.has(characterClass)) patterns.set(characterClass, new RegExp(characterClass, 'u'));
      return isCodePoint(code) && patterns.get(characterClass)!.test(String.fromCodePoint(code));
    },
    // The only lower case of several characters is that of İ: an i, and a dot to put on it.
    lowerCaseOf: (code: number) => mapped(code, (text) => text.toLowerCase().replace('i\u0307', 'i')),
    upperCaseOf: (code: number) => mapped(code, (text) => text.toUpperCase()),
    toString(code: number) {
      if (isCodePoint(code)) return String.fromCodePoint(code);
      const hex = (code >>> 0).toString(16).toUpperCase();
      throw new Fault('IllegalArgumentException', `Not a valid Unicode code point: 0x${hex}`);
    },
  };
}
