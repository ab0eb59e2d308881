import type { Source } from '../source.ts';

export interface ClassSource {
  readonly source: Source;
  /** The library is trusted: only what is used gets checked. Any other file is checked whole. */
  readonly isLibrary: boolean;
}

/** Where classes come from: the library, and then the source path. Packages are named with dots, or `''`. */
export interface ClassSources {
  /** The file `a/b/C.spar` or `a/b/C.java`. */
  find(packageName: string, className: string): ClassSource | undefined;
  /** The names of the classes in a package, or nothing if there is no such folder. Used for `import a.*` and hints. */
  list(packageName: string): readonly string[] | undefined;
}
