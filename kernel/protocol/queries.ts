// The requests that only ask, and change nothing.
import * as z from 'zod/mini';
import { VERSION } from '../version.ts';
import type { Executor } from '../workspace/cell.ts';
import { PROTOCOL_VERSION, type JsonObject } from './wire.ts';

export const LANGUAGE_INFO = {
  name: 'spar',
  version: '2.0',
  mimetype: 'text/x-spar',
  file_extension: '.spar',
  // JupyterLab tries the name, which the extension supplies, and then the MIME type. Pygments does not know Spar.
  codemirror_mode: { mime: 'text/x-java', name: 'spar' },
  pygments_lexer: 'java',
};

export const KERNEL_INFO = {
  protocol_version: PROTOCOL_VERSION,
  implementation: 'spar',
  implementation_version: VERSION,
  language_info: LANGUAGE_INFO,
  banner: `Spar ${VERSION}: Java with arrays, parallel loops and data placement. %help lists the magics.`,
  help_links: [],
  debugger: false,
  supported_features: [],
};

const cursorSchema = z.object({ code: z.string(), cursor_pos: z.nullish(z.int().check(z.minimum(0))) });

/** The protocol counts code points, and the workspace UTF-16 code units. */
function codeAndCursor(content: JsonObject): [code: string, cursor: number] {
  const { code, cursor_pos } = cursorSchema.parse(content);
  return [code, [...code].slice(0, cursor_pos ?? undefined).join('').length];
}

export async function complete(executor: Executor, content: JsonObject): Promise<JsonObject> {
  const [code, cursor] = codeAndCursor(content);
  const found = await executor.complete(code, cursor);
  const [start, end] = [found.start, found.end].map((offset) => [...code.slice(0, offset)].length);
  return {
    matches: found.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: found.matches.map((match) => ({ ...match, start, end })) },
  };
}

export async function inspect(executor: Executor, content: JsonObject): Promise<JsonObject> {
  const text = await executor.inspect(...codeAndCursor(content));
  return { found: text !== undefined, data: text === undefined ? {} : { 'text/plain': text }, metadata: {} };
}

export async function isComplete(executor: Executor, content: JsonObject): Promise<JsonObject> {
  return executor.completeness(cursorSchema.parse(content).code);
}
