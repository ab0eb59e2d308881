import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { once } from '../../runtime/transport/once.ts';

/** A file that cannot be used. The message names it and the cause. */
export class FileError extends Error {
  /** For what a call of `node:fs` threw. */
  static from(action: 'read' | 'write', path: string, cause: unknown): FileError {
    const { errno, message } = cause as NodeJS.ErrnoException;
    return new FileError(`cannot ${action} ${path}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
  }
}

/** UTF-16 shows by its byte-order mark or, since programs and notebooks start in ASCII, by a zero byte. */
export function encodingOf(bytes: Buffer): string {
  if (bytes.length < 2) return 'utf-8';
  const start = bytes.readUInt16BE(0);
  if (start === 0 || (bytes[2] === 0 && bytes[3] === 0)) return 'utf-32';
  if (start === 0xfffe || bytes[1] === 0) return 'utf-16le';
  return start === 0xfeff || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}

function firstLineNotUtf8(bytes: Buffer): number {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1;
}

/**
 * The one way in which users' programs and notebooks are read: UTF-8 or UTF-16, with or without a byte-order mark.
 * Line ends stay as they are. A legacy code page cannot be told from another, so it is refused.
 */
export function readText(path: string): string {
  return once(() => readTextHere(path));
}

/** Under MPI, without the other ranks. */
export function readTextHere(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw FileError.from('read', path, cause);
  }
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const what =
      encoding === 'utf-8'
        ? `line ${firstLineNotUtf8(bytes)} is not UTF-8`
        : 'it is not UTF-8 or UTF-16 text';
    throw new FileError(`cannot read ${path}: ${what}; save the file as UTF-8`);
  }
}
