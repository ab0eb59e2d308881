// Messages as ZeroMQ frames: identities, a delimiter, a signature, four JSON objects, buffers.
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Connection } from './connection.ts';

export const PROTOCOL_VERSION = '5.5';

const DELIMITER = Buffer.from('<IDS|MSG>');
const REMEMBERED_SIGNATURES = 2 ** 16;

export type JsonObject = Readonly<Record<string, unknown>>;

export interface Message {
  readonly header: JsonObject & { readonly msg_id: string; readonly msg_type: string };
  readonly parent_header: JsonObject;
  readonly metadata: JsonObject;
  readonly content: JsonObject;
}

/** A message, and the way back to its sender (or its topic, on IOPub). */
export interface Envelope extends Message {
  readonly identities: readonly Buffer[];
}

/** Frames that are not a new, well-formed and correctly signed message. */
export class RejectedMessage extends Error {}

function parseObject(frame: Buffer): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(frame.toString());
  } catch {
    throw new RejectedMessage('a frame is not JSON');
  }
  if (typeof value !== 'object' || Array.isArray(value))
    throw new RejectedMessage('a frame is not an object');
  return (value ?? {}) as JsonObject;
}

/** Signs and verifies messages with one connection's key. */
export class Codec {
  /** Two generations, so that forgetting the oldest signatures costs nothing. */
  private seen = [new Set<string>(), new Set<string>()];

  constructor(private readonly connection: Pick<Connection, 'key' | 'signature_scheme'>) {}

  encode({ identities, header, parent_header, metadata, content }: Envelope): Buffer[] {
    const parts = [header, parent_header, metadata, content].map((part) => Buffer.from(JSON.stringify(part)));
    return [...identities, DELIMITER, this.sign(parts), ...parts];
  }

  decode(frames: readonly Buffer[]): Envelope {
    const at = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (at < 0 || frames.length < at + 6) throw new RejectedMessage('frames are missing');
    const parts = frames.slice(at + 2, at + 6);
    if (this.connection.key) this.verify(frames[at + 1], parts);
    const [header, parent_header, metadata, content] = parts.map(parseObject);
    const { msg_id, msg_type } = header;
    if (typeof msg_id !== 'string' || typeof msg_type !== 'string') {
      throw new RejectedMessage('the header lacks msg_id or msg_type');
    }
    const identities = frames.slice(0, at);
    return { identities, header: { ...header, msg_id, msg_type }, parent_header, metadata, content };
  }

  private sign(parts: readonly Buffer[]): Buffer {
    const { key, signature_scheme } = this.connection;
    if (!key) return Buffer.alloc(0);
    const hmac = createHmac(signature_scheme.replace('hmac-', ''), key);
    for (const part of parts) hmac.update(part);
    return Buffer.from(hmac.digest('hex'));
  }

  private verify(signature: Buffer, parts: readonly Buffer[]): void {
    const expected = this.sign(parts);
    if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) {
      throw new RejectedMessage('the signature is wrong');
    }
    const text = signature.toString();
    if (this.seen.some((generation) => generation.has(text))) throw new RejectedMessage('it is a replay');
    if (this.seen[0].add(text).size >= REMEMBERED_SIGNATURES) this.seen = [new Set(), this.seen[0]];
  }
}
