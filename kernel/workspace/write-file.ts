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
import { cluster } from '../../runtime/transport/cluster.ts';
import { once } from '../../runtime/transport/once.ts';
import { FileError } from './read-text.ts';

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

function writing<Result>(path: string, action: () => Result): Result {
  try {
    return once(action);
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

let draftsMade = 0;

/** A file that is written in pieces, and then replaces the old one in one step, so that a failure leaves that whole. */
export class FileDraft {
  private readonly target: string;
  /** A device or a pipe is written to directly. */
  private readonly draft: string | undefined;

  constructor(private readonly path: string) {
    prepareToWrite(path);
    [this.target, this.draft] = writing(path, (): [string, string?] => {
      const old = statOf(path);
      if (old && (!old.isFile() || path.startsWith('/dev/'))) return [path];
      const target = old ? realpathSync(path) : path;
      const draft = `${target}.${process.pid}.${draftsMade++}.tmp`;
      writeFileSync(draft, '', { mode: old?.mode, flag: 'wx' });
      return [target, draft];
    });
  }

  append(text: string): void {
    writing(this.path, () => writeFileSync(this.draft ?? this.target, text, { flag: 'a' }));
  }

  finish(): void {
    writing(this.path, () => this.draft && renameSync(this.draft, this.target));
  }

  /** Does nothing after `finish`. */
  discard(): void {
    if (this.draft && !cluster?.rank) rmSync(this.draft, { force: true });
  }
}

export function writeFile(path: string, text: string): void {
  const draft = new FileDraft(path);
  try {
    draft.append(text);
    draft.finish();
  } finally {
    draft.discard();
  }
}

export function isSameFile(a: string, b: string): boolean {
  return once(() => {
    const [first, second] = [statOf(a), statOf(b)];
    return !!first?.isFile() && first.dev === second?.dev && first.ino === second.ino;
  });
}
