import { WorkspaceThread } from '../workspace/thread.ts';
import { readProgram, sourcePathOf, stepsOf } from './program.ts';
import { EXIT, say } from './usage.ts';

/** `spar check`. A notebook is checked to its end, each cell in the scope of those that compiled before it. */
export async function check(path: string, sourcePath?: readonly string[]): Promise<number> {
  const program = readProgram(path);
  const steps = stepsOf(program, { sourcePath: sourcePathOf(program, sourcePath), throttled: false });
  const workspace = new WorkspaceThread();
  let status: number = EXIT.ok;
  try {
    for (const { request, mayFail } of steps) {
      const { error } = await workspace.execute(
        { ...request, compileOnly: true },
        {
          output: (output) => output.kind === 'stream' && process.stderr.write(output.text),
          input: async () => undefined,
        },
      );
      if (!error || mayFail) continue;
      say(error.lines.join('\n'));
      status = EXIT.programError;
    }
  } finally {
    await workspace.close();
  }
  return status;
}
