// Notebooks in nbformat 4. Fields that are not named here pass through unchanged.
import * as z from 'zod/mini';
import { LANGUAGE_INFO } from '../../protocol/queries.ts';
import type { CellError, CellOutput, Shown } from '../../workspace/cell.ts';
import { FileError } from '../../workspace/read-text.ts';
import type { Output } from '../../display/output.ts';
import { KERNEL_IDENTITY } from '../kernelspec.ts';
import { readJson } from '../../workspace/read-json.ts';

const FORMAT = 4;

const multiline = z.pipe(
  z.union([z.string(), z.array(z.string())]),
  z.transform((text) => (typeof text === 'string' ? text : text.join(''))),
);

const cellSchema = z.looseObject({
  cell_type: z.enum(['code', 'markdown', 'raw']),
  source: multiline,
  metadata: z._default(z.looseObject({ tags: z.optional(z.array(z.string())) }), () => ({})),
  attachments: z.optional(z.record(z.string(), z.record(z.string(), z.catch(multiline, '')))),
});

const notebookSchema = z.looseObject({
  nbformat: z.int(),
  cells: z.optional(z.array(cellSchema)),
  metadata: z._default(z.looseObject({}), () => ({})),
});

export type StoredOutput =
  | { readonly output_type: 'stream'; readonly name: string; text: string }
  | ({ readonly output_type: 'display_data' } & Output)
  | ({ readonly output_type: 'execute_result'; readonly execution_count: number | null } & Output)
  | {
      readonly output_type: 'error';
      readonly ename: string;
      readonly evalue: string;
      readonly traceback: readonly string[];
    };

export type Cell = z.infer<typeof cellSchema>;

/** Its outputs and count are those of this run: what the file held is never read. */
export interface CodeCell extends Cell {
  outputs: StoredOutput[];
  execution_count: number | null;
}

export interface Notebook {
  readonly nbformat: number;
  readonly nbformat_minor?: number;
  readonly metadata: object;
  readonly cells: readonly Cell[];
}

export function readNotebook(path: string): Notebook {
  const { cells, ...notebook } = readJson(path, 'a notebook', notebookSchema);
  if (notebook.nbformat !== FORMAT) {
    throw new FileError(
      `${path} has notebook format ${notebook.nbformat}, not ${FORMAT}; save it with JupyterLab`,
    );
  }
  if (!cells) throw new FileError(`${path} is not a notebook: it has no list of cells`);
  return { ...notebook, cells };
}

export function notebookOf(source: string): Notebook {
  const cell: Cell = { cell_type: 'code', id: 'program', metadata: {}, source };
  return { nbformat: FORMAT, nbformat_minor: 5, metadata: {}, cells: [cell] };
}

export const isCode = (cell: Cell): cell is CodeCell => cell.cell_type === 'code';

export const codeCells = (notebook: Notebook): CodeCell[] => notebook.cells.filter(isCode);

const displayIds = new WeakMap<StoredOutput, string | undefined>();

function addDisplay(outputs: StoredOutput[], { output, id }: Shown): void {
  const stored = { output_type: 'display_data', ...output } as const;
  const earlier = id === undefined ? -1 : outputs.findIndex((each) => displayIds.get(each) === id);
  outputs[earlier < 0 ? outputs.length : earlier] = stored;
  displayIds.set(stored, id);
}

export function addOutput({ outputs, execution_count }: CodeCell, output: CellOutput): void {
  const last = outputs.at(-1);
  if (output.kind === 'display') addDisplay(outputs, output);
  else if (output.kind !== 'stream')
    outputs.push({ output_type: 'execute_result', execution_count, ...output.output });
  else if (last?.output_type === 'stream' && last.name === output.name) last.text += output.text;
  else outputs.push({ output_type: 'stream', name: output.name, text: output.text });
}

export function addError({ outputs }: CodeCell, { name, message, lines }: CellError): void {
  outputs.push({ output_type: 'error', ename: name, evalue: message, traceback: lines });
}

const linesOf = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Charts are left alone: the order of their keys is theirs. */
function sorted<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) as Value;
}

function storedOutput(output: StoredOutput): object {
  if (output.output_type === 'error') return sorted(output);
  if (output.output_type === 'stream') return sorted({ ...output, text: linesOf(output.text) });
  const forms = Object.entries(output.data).map(([type, form]) => [
    type,
    type.startsWith('text/') && typeof form === 'string' ? linesOf(form) : form,
  ]);
  return sorted({ ...output, data: sorted(Object.fromEntries(forms)) });
}

/** In the form in which Jupyter saves, so that running a notebook here or there gives a small diff. */
export function notebookText(notebook: Notebook): string {
  const cells = notebook.cells.map((cell) =>
    sorted({
      ...cell,
      source: linesOf(cell.source),
      ...(isCode(cell) && { outputs: cell.outputs.map(storedOutput) }),
    }),
  );
  const metadata = sorted({
    ...notebook.metadata,
    kernelspec: sorted(KERNEL_IDENTITY),
    language_info: sorted(LANGUAGE_INFO),
  });
  return `${JSON.stringify(sorted({ nbformat_minor: 0, ...notebook, cells, metadata }), null, 1)}\n`;
}
