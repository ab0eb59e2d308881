import { readFileSync } from 'node:fs';
import { packagePath } from '../../runtime/package-root.ts';

interface StoredCell {
  readonly source: string | string[];
  readonly metadata: { readonly tags?: string[] };
}

/** The code of an experiment notebook's cells that have this tag. */
export function taggedCode(notebook: string, tag: string): string {
  const path = packagePath('notebooks', 'experiments', `${notebook}.ipynb`);
  const { cells } = JSON.parse(readFileSync(path, 'utf8')) as { cells: StoredCell[] };
  const tagged = cells.filter(({ metadata }) => metadata.tags?.includes(tag));
  if (tagged.length === 0) throw new Error(`no cell of ${notebook} is tagged ${tag}`);
  return tagged.map(({ source }) => [source].flat().join('')).join('\n');
}
