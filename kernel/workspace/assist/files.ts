// Completions that come from folders.
import { readdirSync, type Dirent } from 'node:fs';
import { packagePath } from '../../../runtime/package-root.ts';
import { LIBRARY_ROOTS } from '../evaluation/class-files.ts';

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The paths in the folder that `typed` names, as they are written in a string. Hidden ones need their dot. */
export function pathsLike(typed: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  return entriesOf(folder || '.')
    .filter(({ name }) => name[0] !== '.' || typed[folder.length] === '.')
    .map((entry) => folder + JSON.stringify(entry.name).slice(1, -1) + (entry.isDirectory() ? '/' : ''));
}

/** The library's packages that lie directly in one, or at the top. */
export function packagesIn(parent: string | undefined): string[] {
  if (parent === undefined) return [...LIBRARY_ROOTS];
  const parts = parent.split('.');
  if (!LIBRARY_ROOTS.has(parts[0])) return [];
  return entriesOf(packagePath('runtime', 'library', ...parts)).flatMap((entry) =>
    entry.isDirectory() ? [entry.name] : [],
  );
}
