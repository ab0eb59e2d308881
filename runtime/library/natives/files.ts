import * as fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import type { SparArray } from '../../array/spar-array.ts';
import type { NativeMethods } from '../../core/natives.ts';
import type { JavaObject } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { Fault } from '../../fault.ts';

/** By the modes of `Handle`. */
const FLAGS = ['r', 'w', 'a'];
const BUFFER_BYTES = 1 << 16;

/** Runs a call of the file system. If that refuses, `refused` gets the reason, as in "No such file or directory". */
function attempt<T>(action: () => T, refused: (reason: string) => T): T {
  try {
    return action();
  } catch (error) {
    const { code, errno, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
    return refused(reason[0].toUpperCase() + reason.slice(1));
  }
}

function failIo(reason: string): never {
  throw new Fault('java.io.IOException', reason);
}

function succeeds(action: () => unknown): boolean {
  return attempt(
    () => (action(), true),
    () => false,
  );
}

class OpenFile {
  private buffer = Buffer.alloc(0);
  private position = 0;
  private end = 0;
  private bytesFetched = 0;

  constructor(private descriptor: number | undefined) {}

  read(): number {
    if (this.position === this.end) {
      if (this.buffer.length === 0) this.buffer = Buffer.allocUnsafe(BUFFER_BYTES);
      this.end = this.use((descriptor) => fs.readSync(descriptor, this.buffer));
      this.position = 0;
      this.bytesFetched += this.end;
    }
    return this.end === 0 ? -1 : this.buffer[this.position++];
  }

  available(): number {
    const { size } = this.use((descriptor) => fs.fstatSync(descriptor));
    return Math.min(Math.max(size - this.bytesFetched, 0) + this.end - this.position, 2 ** 31 - 1);
  }

  write(bytes: Int8Array): void {
    this.use((descriptor) => fs.writeFileSync(descriptor, bytes));
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    this.position = this.end = 0;
    if (descriptor !== undefined) attempt(() => fs.closeSync(descriptor), failIo);
  }

  /** Closes it when nobody is left to hear of a failure. */
  abandon(): void {
    if (this.descriptor !== undefined) fs.close(this.descriptor, () => {});
  }

  private use<T>(action: (descriptor: number) => T): T {
    const descriptor = this.descriptor ?? failIo('Stream Closed');
    return attempt(() => action(descriptor), failIo);
  }
}

function open(path: string, mode: number): OpenFile {
  const refuse = (reason: string): never => {
    throw new Fault('java.io.FileNotFoundException', `${path} (${reason})`);
  };
  if (statusOf(path)?.isDirectory()) refuse('Is a directory');
  return new OpenFile(attempt(() => fs.openSync(path, FLAGS[mode]), refuse));
}

function statusOf(path: string): fs.Stats | undefined {
  return attempt(
    () => fs.statSync(path),
    () => undefined,
  );
}

export function handleNatives(): NativeMethods {
  // A notebook lives long, and its cells forget to close files.
  const forgotten = new FinalizationRegistry<OpenFile>((file) => file.abandon());
  const fileOf = (self: JavaObject) => self.state as OpenFile;
  return {
    open(self: JavaObject, path: string, mode: number) {
      self.state = open(path, mode);
      forgotten.register(self, fileOf(self));
    },
    read: (self: JavaObject) => fileOf(self).read(),
    available: (self: JavaObject) => fileOf(self).available(),
    writeLocal: (self: JavaObject, bytes: SparArray) => fileOf(self).write(bytes.data as Int8Array),
    close: (self: JavaObject) => fileOf(self).close(),
  };
}

export function fileNatives(runtime: Runtime): NativeMethods {
  return {
    status(path: string) {
      const status = statusOf(path);
      return [status !== undefined, status?.isDirectory() ?? false, BigInt(status?.size ?? 0)];
    },
    workingFolder: () => process.cwd(),
    namesIn: (path: string) =>
      attempt(
        () => runtime.stringArray(fs.readdirSync(path).sort()),
        () => null,
      ),
    remove: (path: string) => succeeds(() => fs.unlinkSync(path)) || succeeds(() => fs.rmdirSync(path)),
    makeFolder: (path: string) => succeeds(() => fs.mkdirSync(path)),
    rename: (path: string, target: string) => succeeds(() => fs.renameSync(path, target)),
  };
}
