/** Java's regular expressions, run as JavaScript's. What has no counterpart is refused, never misread. */
import { Fault } from '../../fault.ts';
import { matchesOf, patternOf, type Pattern } from './regex-search.ts';

/** Contents of character classes that JavaScript lacks, or makes wider. */
const CLASSES: Readonly<Record<string, string>> = {
  s: '\\t-\\r ',
  S: '\\0-\\x08\\x0e-\\x1f!-\\u{10ffff}',
  h: '\\t\\p{Zs}',
  'p{Space}': '\\t-\\r ',
  'p{Blank}': '\\t ',
  'p{Lower}': 'a-z',
  'p{Upper}': 'A-Z',
  'p{Alpha}': 'a-zA-Z',
  'p{Digit}': '0-9',
  'p{Alnum}': 'a-zA-Z0-9',
  'p{XDigit}': 'a-fA-F0-9',
  'p{Punct}': '!-/:-@\\[-`{-~',
};
const AT_END = '(?![^])';
const AT_LAST_LINE_END = `(?=(?:\\r\\n?|\\n)?${AT_END})`;
const ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  z: AT_END,
  Z: AT_LAST_LINE_END,
  R: '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
  e: '\\x1b',
  a: '\\x07',
};
const TOKEN = /\\Q([^]*?)(?:\\E|$)|\\([pP]\{\w+\}|[^])|&&|\{\d+(?:,\d*)?\}|[^]/gu;

function literal(text: string): string {
  return text.replace(/[^\w]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

function malformed(problem: string, regex: string): never {
  throw new Fault('java.util.regex.PatternSyntaxException', `${problem} in the regular expression ${regex}`);
}

function translateEscape(name: string, isInClass: boolean): string {
  if (Object.hasOwn(CLASSES, name)) return isInClass ? CLASSES[name] : `[${CLASSES[name]}]`;
  const complement = name.replace(/^P/, 'p');
  if (!isInClass && Object.hasOwn(CLASSES, complement)) return `[^${CLASSES[complement]}]`;
  return ESCAPES[name] ?? (/^[a-zA-Z\d]/.test(name) ? `\\${name}` : literal(name));
}

function translate(regex: string, isMultiline: boolean): string {
  let isInClass = false;
  return regex.replace(TOKEN, (token, quoted?: string, escaped?: string) => {
    if (quoted !== undefined) return literal(quoted);
    if (escaped !== undefined) return translateEscape(escaped, isInClass);
    if (isInClass) {
      if (token === '[' || token === '&&') malformed('Unsupported nesting of character classes', regex);
      isInClass = token !== ']';
      return token;
    }
    isInClass = token === '[';
    if (token === '$' && !isMultiline) return AT_LAST_LINE_END;
    return token === ']' || token === '}' ? literal(token) : token;
  });
}

const MOST_CACHED = 64;
const cache = new Map<string, Pattern>();

function compile(regex: string, extent: 'whole' | 'part'): Pattern {
  const key = extent + regex;
  const cached = cache.get(key);
  if (cached) return cached;
  const [prefix, flags] = /^\(\?([ims]+)\)/.exec(regex) ?? ['', ''];
  const source = translate(regex.slice(prefix.length), flags.includes('m'));
  let regExp: RegExp;
  try {
    regExp = new RegExp(source, `gu${flags}`);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    malformed(error.message.replace(/^[^]*: /, ''), regex);
  }
  if (extent === 'whole') regExp = new RegExp(`(?:${source})${AT_END}`, `uy${flags}`);
  const pattern = patternOf(regExp, source, extent === 'whole' ? 'first' : 'anywhere');
  if (cache.size === MOST_CACHED) cache.clear();
  cache.set(key, pattern);
  return pattern;
}

export function matches(text: string, regex: string, stop: Int32Array): boolean {
  return !matchesOf(compile(regex, 'whole'), text, 1, stop).next().done;
}

/** In a replacement, `$1` and `${name}` stand for groups, and a backslash makes the next character plain. */
function expand(replacement: string, match: RegExpMatchArray): string {
  return replacement.replace(
    /\\([^])|\$(\d+)|\$\{(\w+)\}|[\\$]/g,
    (_, plain?: string, digits?: string, name?: string) => {
      if (plain) return plain;
      if (name && match.groups && name in match.groups) return match.groups[name] ?? '';
      if (!digits) throw new Fault('IllegalArgumentException', `Illegal group reference in ${replacement}`);
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= match.length) length--;
      const group = Number(digits.slice(0, length));
      if (group >= match.length) throw new Fault('IndexOutOfBoundsException', `No group ${group}`);
      return (match[group] ?? '') + digits.slice(length);
    },
  );
}

export function replaceMatches(
  text: string,
  regex: string,
  replacement: string,
  most: number,
  stop: Int32Array,
): string {
  let [result, end] = ['', 0];
  for (const match of matchesOf(compile(regex, 'part'), text, most, stop)) {
    result += text.slice(end, match.index) + expand(replacement, match);
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

/** A positive limit bounds the number of parts; a limit of zero drops the empty ones at the end. */
export function split(text: string, regex: string, limit: number, stop: Int32Array): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { index, 0: separator } of matchesOf(
    compile(regex, 'part'),
    text,
    limit > 0 ? limit : Infinity,
    stop,
  )) {
    if (parts.length + 1 === limit) break;
    if (index + separator.length === 0) continue;
    parts.push(text.slice(start, index));
    start = index + separator.length;
  }
  if (parts.length === 0) return [text];
  parts.push(text.slice(start));
  while (limit === 0 && parts.at(-1) === '') parts.pop();
  return parts;
}
