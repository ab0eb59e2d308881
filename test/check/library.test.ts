import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Checker } from '../../compiler/check/checker.ts';
import type { ClassSources } from '../../compiler/check/class-sources.ts';
import { checkClass } from '../../compiler/check/declarations/rules.ts';
import { Reporter } from '../../compiler/check/reporter.ts';
import { World } from '../../compiler/check/world.ts';
import { formatDiagnostic } from '../../compiler/diagnostic.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import { ClassFiles } from '../../kernel/workspace/evaluation/class-files.ts';
import { packagePath } from '../../runtime/package-root.ts';

const files = readdirSync(packagePath('runtime', 'library'), { recursive: true, encoding: 'utf8' });
const paths = files.filter((file) => file.endsWith('.spar')).map((file) => file.slice(0, -5).split(/[\\/]/));

function classesLoadedBy(text: string): string[] {
  const library = new ClassFiles([]);
  const loaded: string[] = [];
  const sources: ClassSources = {
    list: (packageName) => library.list(packageName),
    find(packageName, name) {
      const found = library.find(packageName, name);
      if (found) loaded.push(name);
      return found;
    },
  };
  const { tree, diagnostics } = parse({ name: 'In[1]', text, dialect: 'spar' });
  expect(new Checker(sources).checkCell(tree, diagnostics).diagnostics).toEqual([]);
  return loaded;
}

describe('the library', () => {
  // In use it is trusted, and only the methods that run are checked.
  it('obeys every rule that a program has to', () => {
    const world = new World(new ClassFiles([]));
    const reporter = new Reporter();
    world.tryCell(reporter, () => {
      const declared = paths.map((path) => world.findClass(path.slice(0, -1).join('.'), path.at(-1)!)!);
      const classes = declared.filter((each) => each.kind === 'class');
      const instances = classes.flatMap(({ supertypes }) =>
        [...supertypes].filter(({ template }) => template),
      );
      for (const each of new Set([...declared, ...instances])) checkClass(each);
    });
    const diagnostics = reporter.sorted({ name: '', text: '', dialect: 'spar' });
    expect(paths.length).toBeGreaterThan(50);
    expect(diagnostics.map(formatDiagnostic)).toEqual([]);
  });

  it('is not read for a cell that does not use it', () => {
    expect(classesLoadedBy('double[*] a = new double[8]; foreach (i :- 0:8) a[i] = i / 2.0; a[3]')).toEqual(
      [],
    );
  });

  it('is read only as far as the signatures that a cell uses', () => {
    const loaded = classesLoadedBy('System.out.println(Math.sqrt(2));');
    expect(loaded).toContain('PrintStream');
    expect(loaded).not.toContain('Random');
    expect(loaded.length).toBeLessThan(15);
  });
});
