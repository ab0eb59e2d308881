import * as z from 'zod/mini';
import type { CellClient, CellError, CellResult, Executor } from '../workspace/cell.ts';
import { settingsSchema } from '../workspace/settings.ts';
import { type Audience, CellPublisher } from './cell-publisher.ts';
import type { HistoryEntry } from './history.ts';
import type { KernelSockets } from './sockets.ts';
import type { Envelope, JsonObject } from './wire.ts';

const requestSchema = z.object({
  code: z.string(),
  silent: z.nullish(z.boolean()),
  store_history: z.nullish(z.boolean()),
  allow_stdin: z.nullish(z.boolean()),
  stop_on_error: z.nullish(z.boolean()),
  user_expressions: z.nullish(z.record(z.string(), z.string())),
});

/** This is how `spar run` passes its options to a kernel, which it may not have started itself. */
const metadataSchema = z.object({ spar: z.optional(z.object({ settings: z.optional(settingsSchema) })) });

/** What consoles send for Ctrl-D. */
export const END_OF_INPUT = '\x04';

export interface Reply {
  readonly content: JsonObject;
  readonly metadata?: JsonObject;
  readonly abortsQueue?: boolean;
}

export function errorContent({ name, message, lines }: CellError) {
  return { ename: name, evalue: message, traceback: lines };
}

/** Serves execute requests: counts and remembers them, publishes their output and asks for their input. */
export class Executions {
  count = 0;
  readonly history: HistoryEntry[] = [];
  private isForSparRun = false;
  private question?: { readonly id: string; answer(text: string | undefined): void };

  constructor(
    private readonly sockets: KernelSockets,
    private readonly executor: Executor,
  ) {}

  async execute(request: Envelope): Promise<Reply> {
    const { code, silent, store_history, allow_stdin, stop_on_error, user_expressions } = requestSchema.parse(
      request.content,
    );
    const settings = metadataSchema.parse(request.metadata).spar?.settings;
    const isStored = !silent && store_history !== false;
    const entry: HistoryEntry = { count: isStored ? ++this.count : this.count, input: code };
    if (isStored) this.history.push(entry);
    if (!silent) this.sockets.publish(request, 'execute_input', { code, execution_count: this.count });

    this.isForSparRun ||= settings !== undefined;
    const publisher = new CellPublisher(
      (type, content) => void (silent || this.sockets.publish(request, type, content)),
      request.header.msg_id,
      this.count,
      this.audienceOf(request),
    );
    const client: CellClient = {
      output: (output) => {
        if (output.kind === 'result') entry.output = output.output.data['text/plain'];
        publisher.output(output);
      },
      progress: (progress) => publisher.progress(progress),
      input: async () => {
        if (!allow_stdin) return undefined;
        publisher.beforeInput();
        return this.ask(request);
      },
    };
    const name = isStored ? `In[${this.count}]` : 'In[]';
    const { report, error } = await this.executor.execute({ name, code, silent: !!silent, settings }, client);
    this.question = undefined;
    publisher.removeProgress();

    const metadata = { spar: report };
    if (error) {
      if (!silent) this.sockets.publish(request, 'error', errorContent(error));
      const abortsQueue = !silent && stop_on_error !== false;
      return { content: { status: 'error', ...errorContent(error) }, metadata, abortsQueue };
    }
    const values: [string, JsonObject][] = [];
    for (const [key, expression] of Object.entries(user_expressions ?? {})) {
      values.push([key, await this.evaluate(key, expression)]);
    }
    return { content: { status: 'ok', payload: [], user_expressions: Object.fromEntries(values) }, metadata };
  }

  /** Takes a message from the stdin socket. Some clients leave an input_reply's parent empty. */
  receiveInput({ header, parent_header, content }: Envelope): void {
    const { question } = this;
    if (!question || header.msg_type !== 'input_reply' || typeof content.value !== 'string') return;
    if (parent_header.msg_type === 'input_request' && parent_header.msg_id !== question.id) return;
    this.question = undefined;
    question.answer(content.value === END_OF_INPUT ? undefined : `${content.value}\n`);
  }

  private ask(request: Envelope): Promise<string | undefined> {
    const { header } = this.sockets.answer('stdin', request, 'input_request', {
      prompt: '',
      password: false,
    });
    return new Promise((answer) => (this.question = { id: header.msg_id, answer }));
  }

  /** JupyterLab, Notebook and VS Code say which cell a request comes from. */
  private audienceOf({ metadata }: Envelope): Audience {
    if (typeof metadata.cellId === 'string') return 'notebook';
    return this.isForSparRun ? 'spar run' : 'other';
  }

  private async evaluate(name: string, code: string): Promise<JsonObject> {
    let value: JsonObject = { data: {}, metadata: {} };
    const { error }: CellResult = await this.executor.execute(
      { name, code, silent: true },
      {
        output: (output) => {
          if (output.kind === 'result') value = { ...output.output };
        },
        input: async () => undefined,
      },
    );
    return error ? { status: 'error', ...errorContent(error) } : { status: 'ok', ...value };
  }
}
