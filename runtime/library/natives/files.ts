import * as fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import type { SparArray } from '../../array/spar-array.ts';
import type { NativeMethods } from '../../core/natives.ts';
import type { JavaObject } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { Fault } from '../../fault.ts';
import { cluster } from '../../transport/cluster.ts';
import { once } from '../../transport/once.ts';

/** By the modes of `Handle`. */
const FLAGS = ['r', 'w', 'a'];
const BUFFER_BYTES = 1 << 16;

/** Runs a call of the file system, once for all ranks. If that refuses, `refused` gets the reason, as in "No such file or directory". */
function attempt<T>(action: () => T, refused: (reason: string) => T): T {
  try {
    return once(action);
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

export class OpenFile {
  private buffer: Uint8Array = new Uint8Array();
  private position = 0;
  private end = 0;
  private bytesFetched = 0;

  constructor(private descriptor: number | undefined) {}

  read(): number {
    if (this.position === this.end) {
      this.buffer = this.use((descriptor) => {
        const room = Buffer.allocUnsafe(BUFFER_BYTES);
        return room.subarray(0, fs.readSync(descriptor, room));
      });
      this.end = this.buffer.length;
      this.position = 0;
      this.bytesFetched += this.end;
    }
    return this.end === 0 ? -1 : this.buffer[this.position++];
  }

  available(): number {
    const size = this.use((descriptor) => fs.fstatSync(descriptor).size);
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
    if (this.descriptor !== undefined && !cluster?.rank) fs.close(this.descriptor, () => {});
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
  if (statusOf(path)?.isFolder) refuse('Is a directory');
  return new OpenFile(attempt(() => fs.openSync(path, FLAGS[mode]), refuse));
}

function statusOf(path: string): { isFolder: boolean; size: number } | undefined {
  return attempt(
    () => {
      const status = fs.statSync(path);
      return { isFolder: status.isDirectory(), size: status.size };
    },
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
      return [status !== undefined, status?.isFolder ?? false, BigInt(status?.size ?? 0)];
    },
    workingFolder: () => once(() => process.cwd()),
    namesIn(path: string) {
      const names = attempt(
        () => fs.readdirSync(path).sort(),
        () => null,
      );
      return names && runtime.stringArray(names);
    },
    remove: (path: string) => succeeds(() => fs.unlinkSync(path)) || succeeds(() => fs.rmdirSync(path)),
    makeFolder: (path: string) => succeeds(() => fs.mkdirSync(path)),
    rename: (path: string, target: string) => succeeds(() => fs.renameSync(path, target)),
  };
}
