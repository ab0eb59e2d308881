/** Reads the course's notebooks. */
import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../runtime/package-root.ts';

export interface StoredCell {
  readonly cell_type: string;
  readonly source: readonly string[];
  readonly execution_count?: number | null;
  readonly metadata: { readonly tags?: readonly string[] };
  readonly outputs?: readonly {
    readonly output_type: string;
    readonly text?: readonly string[];
    readonly data?: Readonly<Record<string, unknown>>;
  }[];
}

export const INDEX = '00-index.ipynb';

export const LESSONS = readdirSync(packagePath('notebooks'))
  .filter((name) => /^\d\d-.*\.ipynb$/.test(name) && name !== INDEX)
  .sort();

export const cellsOf = (name: string): StoredCell[] =>
  JSON.parse(readFileSync(packagePath('notebooks', name), 'utf8')).cells;

export const textOf = ({ source }: StoredCell) => source.join('');
export const isCode = ({ cell_type }: StoredCell) => cell_type === 'code';
export const hasTag = ({ metadata }: StoredCell, tag: string) => metadata.tags?.includes(tag) ?? false;

/** The code in the folded block, which takes the place of the cell tagged `exercise`. */
export function solutionOf(cells: readonly StoredCell[]): string {
  const folded = cells.map(textOf).find((text) => text.startsWith('<details>'));
  return /```java\n([^]*?)\n```/.exec(folded!)![1];
}

export function linksOf(cells: readonly StoredCell[]): string[] {
  const prose = cells.filter((cell) => !isCode(cell)).map(textOf);
  const withoutCode = prose.join('\n').replace(/```[^]*?```|`[^`]*`/g, '');
  return [...withoutCode.matchAll(/\]\(([^)]+)\)/g)].map(([, target]) => target);
}

/** Each "48 bytes in 3 messages" of a text. */
export function volumesStated(text: string): { bytes: number; messages: number }[] {
  const numberOf = (digits: string) => Number(digits.replaceAll(',', ''));
  return [...text.matchAll(/(\d[\d,]*) bytes in (\d[\d,]*) messages?/g)].map(([, bytes, messages]) => ({
    bytes: numberOf(bytes),
    messages: numberOf(messages),
  }));
}
