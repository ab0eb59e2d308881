/** A text whose `\uXXXX` escapes have been replaced, which Java does before anything else. */
export interface Translation {
  readonly text: string;
  /** Maps an offset in `text` to one in the original. */
  originalOffset(offset: number): number;
  /** Where, in the original, a `\u` lacks its four digits. */
  readonly malformed: readonly number[];
}

export function translateUnicodeEscapes(original: string): Translation {
  const malformed: number[] = [];
  /** For each escape, the offset just after it in the translation, and how much has been dropped up to there. */
  const ends: number[] = [];
  const dropped: number[] = [];
  // A doubled backslash is matched so that its second half starts no escape.
  const text = original.replace(
    /\\\\|\\u+([0-9a-fA-F]{4})?/g,
    (match, digits: string | undefined, at: number) => {
      if (digits === undefined) {
        if (match !== '\\\\') malformed.push(at);
        return match;
      }
      const before = dropped.at(-1) ?? 0;
      ends.push(at - before + 1);
      dropped.push(before + match.length - 1);
      return String.fromCharCode(parseInt(digits, 16));
    },
  );
  const originalOffset = (offset: number) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] <= offset) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? offset : offset + dropped[low - 1];
  };
  return { text, originalOffset: ends.length > 0 ? originalOffset : (offset) => offset, malformed };
}
