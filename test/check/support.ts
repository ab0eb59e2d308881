import { Checker, type Checked } from '../../compiler/check/checker.ts';
import type { ClassSources } from '../../compiler/check/class-sources.ts';
import type { Program } from '../../compiler/check/typed.ts';
import { formatDiagnostic } from '../../compiler/diagnostic.ts';
import { spanText } from '../../compiler/source.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import { ClassFiles } from '../../kernel/workspace/evaluation/class-files.ts';

const library = new ClassFiles([]);

/** Checks cells without running them. `files` is a source path, by paths such as `a/B.spar`. */
export class Cells {
  readonly checker: Checker;
  private count = 0;

  constructor(files = new Map<string, string>()) {
    const sources: ClassSources = {
      list: (packageName) => library.list(packageName),
      find(packageName, className) {
        const name = [...packageName.split('.').filter(Boolean), `${className}.spar`].join('/');
        const text = files.get(name);
        if (text === undefined) return library.find(packageName, className);
        return { source: { name, text, dialect: 'spar' }, isLibrary: false };
      },
    };
    this.checker = new Checker(sources);
  }

  check(text: string): Checked {
    const { tree, diagnostics } = parse({ name: `In[${++this.count}]`, text, dialect: 'spar' });
    return this.checker.checkCell(tree, diagnostics);
  }

  /** Commits nothing. Throws if there are errors. */
  program(text: string): Program {
    const { program, diagnostics } = this.check(text);
    if (!program) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
    return program;
  }

  /** Commits all that the cell declares, if it has no errors. Each diagnostic is given as `MARKED: MESSAGE; HINT`. */
  enter(text: string): string[] {
    const { program, diagnostics } = this.check(text);
    for (const item of program?.items ?? []) if ('commit' in item) item.commit();
    return diagnostics.map(
      ({ span, message, hint }) => `${spanText(span)}: ${message}${hint ? `; ${hint}` : ''}`,
    );
  }
}
