import { accessSync, constants, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Draft } from '../../runtime/data/draft.ts';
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

/** A file that is written in pieces, and then replaces the old one in one step, so that a failure leaves that whole. */
export class FileDraft {
  /** Absent for a device or a pipe, which is written to directly, and on all ranks but the first. */
  private draft: Draft | undefined;

  constructor(private readonly path: string) {
    prepareToWrite(path);
    writing(path, () => {
      const old = statOf(path);
      if (!old || (old.isFile() && !path.startsWith('/dev/'))) this.draft = new Draft(path);
    });
  }

  append(text: string): void {
    writing(this.path, () =>
      this.draft ? this.draft.write(text) : writeFileSync(this.path, text, { flag: 'a' }),
    );
  }

  finish(): void {
    writing(this.path, () => this.draft?.commit());
  }

  /** Does nothing after `finish`. */
  discard(): void {
    this.draft?.discard();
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
