/** Numbers and names as every output writes them. Nothing here depends on the locale. */

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Three significant digits and the index of the power of 1000 that they count. */
function scaled(value: number): [digits: string, power: number] {
  if (value < 1000) return [String(value), 0];
  const rounded = Number(value.toPrecision(3));
  const power = Math.min(6, Math.floor(Math.log10(rounded) / 3));
  return [String(Number((rounded / 1000 ** power).toPrecision(3))), power];
}

/** Decimal units: `1.5 kB` is 1,500 bytes. */
export function formatBytes(bytes: number): string {
  const [digits, power] = scaled(bytes);
  return `${digits} ${['B', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'][power]}`;
}

/** A count in at most five characters, such as `12.5k`. */
export function formatShort(count: number): string {
  const [digits, power] = scaled(count);
  return digits + ['', 'k', 'M', 'G', 'T', 'P', 'E'][power];
}

export function formatPercent(fraction: number): string {
  if (fraction > 0 && fraction < 0.0005) return '<0.1%';
  return `${Number((100 * fraction).toFixed(1))}%`;
}

export function formatShape(shape: readonly number[]): string {
  return shape.map(formatCount).join(' × ');
}

/** Safe between tags and in a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A user's text on one line of at most `limit` characters, with control characters spelt as Spar escapes them. */
export function oneLine(text: string, limit: number): string {
  const visible = text
    .slice(0, 2 * limit + 2)
    .replace(
      /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu,
      (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  const characters = [...visible];
  return characters.length > limit ? `${characters.slice(0, limit - 1).join('')}…` : visible;
}

/** Source text that may span lines, as one line. */
export function sourceLine(text: string, limit: number): string {
  return oneLine(text.trim().replace(/\s*[\r\n]\s*/g, ' '), limit);
}

/** `0:count`, or its first `head` and last `tail` members with `null` between them. */
export function elide(count: number, head: number, tail: number): (number | null)[] {
  const range = (start: number, length: number) => Array.from({ length }, (_, k) => start + k);
  if (count <= head + tail + 1) return range(0, count);
  return [...range(0, head), null, ...range(count - tail, tail)];
}
