import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ClassSource, ClassSources } from '../../../compiler/check/class-sources.ts';
import { packagePath } from '../../../runtime/package-root.ts';
import { readTextHere } from '../read-text.ts';

const LIBRARY = packagePath('runtime', 'library');
export const LIBRARY_ROOTS = new Set(['java', 'spar']);
const DIALECTS = ['spar', 'java'] as const;
const CLASS_FILE = /^([^.]+)\.(?:spar|java)$/;

/** What cannot be listed is no package. */
function namesIn(folder: string): string[] | undefined {
  try {
    return readdirSync(folder);
  } catch {
    return undefined;
  }
}

/** The name must match in case too, even where the file system does not care. */
function hasFile(folder: string, name: string): boolean {
  try {
    return (
      statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() === true &&
      namesIn(folder)!.includes(name)
    );
  } catch {
    return false;
  }
}

/** The library, and then the folders of the source path. */
export class ClassFiles implements ClassSources {
  constructor(private readonly sourcePath: readonly string[]) {}

  find(packageName: string, className: string): ClassSource | undefined {
    for (const { folder, isLibrary } of this.foldersOf(packageName)) {
      const dialect = DIALECTS.find((extension) => hasFile(folder, `${className}.${extension}`));
      if (!dialect) continue;
      const path = join(folder, `${className}.${dialect}`);
      // Traffic is reported by source name, and a report must not depend on where the package is installed.
      const name = isLibrary ? `${packageName.replaceAll('.', '/')}/${className}.${dialect}` : path;
      return { source: { name, text: readTextHere(path), dialect, isLibrary }, isLibrary };
    }
    return undefined;
  }

  list(packageName: string): readonly string[] | undefined {
    const listings = this.foldersOf(packageName).map(({ folder }) => namesIn(folder));
    if (!listings.some(Boolean)) return undefined;
    return [
      ...new Set(listings.flatMap((names = []) => names.flatMap((name) => CLASS_FILE.exec(name)?.[1] ?? []))),
    ];
  }

  private foldersOf(packageName: string): { folder: string; isLibrary: boolean }[] {
    const parts = packageName.split('.');
    const folders = this.sourcePath.map((root) => ({ folder: join(root, ...parts), isLibrary: false }));
    return LIBRARY_ROOTS.has(parts[0])
      ? [{ folder: join(LIBRARY, ...parts), isLibrary: true }, ...folders]
      : folders;
  }
}
