import * as z from 'zod/mini';

const port = z.int().check(z.minimum(1), z.maximum(65535));

/** The contents of a Jupyter connection file. */
export const connectionSchema = z.object({
  transport: z._default(z.enum(['tcp', 'ipc']), 'tcp'),
  ip: z.string(),
  key: z.string(),
  signature_scheme: z._default(z.enum(['hmac-sha256', 'hmac-sha384', 'hmac-sha512']), 'hmac-sha256'),
  shell_port: port,
  control_port: port,
  stdin_port: port,
  iopub_port: port,
  hb_port: port,
});

export type Connection = z.infer<typeof connectionSchema>;
export type Channel = 'shell' | 'control' | 'stdin' | 'iopub' | 'hb';

export function addressOf(connection: Connection, channel: Channel): string {
  const separator = connection.transport === 'ipc' ? '-' : ':';
  return `${connection.transport}://${connection.ip}${separator}${connection[`${channel}_port`]}`;
}
