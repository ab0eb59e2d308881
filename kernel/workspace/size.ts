const PREFIXES = 'kmgt';

/** `kB` is 1,000 bytes, as the outputs have it, and `KiB` 1,024. Undefined unless it is a size of at least a byte. */
export function parseSize(text: string): number | undefined {
  const [, digits, prefix, binary] = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  const power = prefix ? PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.round(Number(digits) * (binary ? 1024 : 1000) ** power);
  return bytes >= 1 && Number.isSafeInteger(bytes) ? bytes : undefined;
}

/** With less, the compiler and the library would leave a program no room. */
export const SMALLEST_HEAP = 50e6;
export const HEAP_SIZES = `a size of at least ${SMALLEST_HEAP / 1e6}MB`;

export function parseHeapSize(text: string): number | undefined {
  const bytes = parseSize(text);
  return bytes !== undefined && bytes >= SMALLEST_HEAP ? bytes : undefined;
}
