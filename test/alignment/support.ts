import { VEGA_LITE, type Output } from '../../kernel/display/index.ts';
import { Workspace } from '../../kernel/workspace/workspace.ts';
import { combinations, upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Lab } from '../placement/lab.ts';

export function layoutOf({ session }: Lab, name: string): Layout {
  return session.machine.geometryOf(session.evaluator.variables().get(name)!.array!.data).layout;
}

export function indicesOf(shape: readonly number[]): number[][] {
  return combinations(shape.map(upTo));
}

export function ownersOf(lab: Lab, name: string): number[] {
  const layout = layoutOf(lab, name);
  return indicesOf(layout.shape).map((index) => layout.ownerOf(index));
}

/** The charts that some cells show. Throws if one fails. */
export function chartsOf(...cells: string[]): Output[] {
  const shown: Output[] = [];
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const workspace = new Workspace(
    { write() {}, show: ({ output }) => void shown.push(output), readInput: () => undefined, stop },
    { backend: 'js' },
  );
  for (const code of cells) {
    const { error } = workspace.execute({ name: 'In[1]', code });
    if (error) throw new Error(error.lines.join('\n'));
  }
  return shown.filter(({ data }) => data[VEGA_LITE]);
}

export const BLOCK = '(lambda (i) P[(block i)])';
export const CYCLIC = '(lambda (i) P[(cyclic i)])';
export const ROWS = '(lambda (i j) P[(block i)])';
export const COLUMNS = '(lambda (i j) P[(block j)])';
