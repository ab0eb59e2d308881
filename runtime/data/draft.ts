import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** A file that is written beside its place, and takes that in one step. Until then the old one stays whole. */
export class Draft {
  private readonly target: string;
  private readonly path: string;
  private descriptor: number | undefined;

  /** A link keeps pointing to the file, and the file keeps its permissions. */
  constructor(path: string) {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old) fs.accessSync(path, fs.constants.W_OK);
    else fs.mkdirSync(dirname(path), { recursive: true });
    this.target = old ? fs.realpathSync(path) : path;
    const name = `.${basename(this.target).slice(0, 50)}.${randomBytes(6).toString('hex')}.tmp`;
    this.path = join(dirname(this.target), name);
    this.descriptor = fs.openSync(this.path, 'wx', old?.mode);
  }

  write(data: string | Uint8Array): void {
    fs.writeFileSync(this.descriptor!, data);
  }

  commit(): void {
    fs.fsyncSync(this.descriptor!);
    this.close();
    fs.renameSync(this.path, this.target);
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.close();
    fs.rmSync(this.path, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
