import {
  accessSync,
  constants,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { FileError } from './read-text.ts';

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (cause) {
    throw FileError.from('write', path, cause);
  }
}

/** Makes the file's folder, and fails now if the file could not be written after a long run. */
export function prepareToWrite(path: string): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const old = statOf(path);
    if (old?.isDirectory()) throw new Error('it is a folder');
    accessSync(old ? path : dirname(path), constants.W_OK);
  });
}

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export function writeFile(path: string, text: string): void {
  prepareToWrite(path);
  writing(path, () => {
    const old = statOf(path);
    if (old && (!old.isFile() || path.startsWith('/dev/'))) return writeFileSync(path, text, { flag: 'a' });
    const target = old ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, text, { mode: old?.mode, flag: 'wx' });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [statOf(a), statOf(b)];
  return !!first?.isFile() && first.dev === second?.dev && first.ino === second.ino;
}
