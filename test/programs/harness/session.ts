import { formatDiagnostic, type Diagnostic } from '../../../compiler/diagnostic.ts';
import {
  Evaluator,
  type CompiledCell,
  type MagicLine,
  type Outcome,
} from '../../../kernel/workspace/evaluator.ts';
import { Machine } from '../../../runtime/machine.ts';

export interface Run {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if it did not compile. */
  readonly outcome?: Outcome;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs Spar in this process. Of the magics it knows only `%processors` and `%redistribute`. */
export class TestSession {
  readonly stop = new Int32Array(new SharedArrayBuffer(4));
  readonly machine: Machine;
  readonly evaluator: Evaluator;
  /** What `System.in` is still to get. */
  input: string[] = [];
  private printed = { stdout: '', stderr: '' };
  private cells = 0;

  constructor(sourcePath: readonly string[] = []) {
    this.machine = new Machine({
      write: (stream, text) => void (this.printed[stream] += text),
      readInput: () => this.input.shift(),
      stop: this.stop,
    });
    this.evaluator = new Evaluator(this.machine, sourcePath);
  }

  runCell(text: string): Run {
    return this.run(this.evaluator.compileCell({ name: `In[${++this.cells}]`, text, dialect: 'spar' }), []);
  }

  runFile(name: string, text: string, programArguments: readonly string[] = []): Run {
    const dialect = name.endsWith('.java') ? 'java' : 'spar';
    return this.run(this.evaluator.compileFile({ name, text, dialect }), programArguments);
  }

  /** What a cell prints, followed by its value. Throws unless it runs to its end. */
  output(text: string): string {
    const { diagnostics, outcome, stdout } = this.runCell(text);
    if (outcome?.status === 'ok') return stdout + (outcome.value?.text() ?? '');
    throw new Error(outcome ? JSON.stringify(outcome) : diagnostics.map(formatDiagnostic).join('\n'));
  }

  private run({ diagnostics, run }: CompiledCell, programArguments: readonly string[]): Run {
    this.printed = { stdout: '', stderr: '' };
    const onMagic = ({ name, argument }: MagicLine) => {
      if (name === 'redistribute') return;
      if (!name.endsWith('processors')) throw new Error(`a test program cannot use the magic ${name}`);
      this.machine.setProcessors(argument.split('x').map(Number));
    };
    const outcome = run?.({ arguments: programArguments, onMagic });
    return { diagnostics, outcome, ...this.printed };
  }
}
