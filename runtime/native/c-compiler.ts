/** Builds shared libraries with the user's C compiler, in the background, and keeps them on disk. */
import { spawn } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { cpus, homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import type which from 'which';
import { pollStop } from '../fault.ts';
import { packagePath } from '../package-root.ts';

// Contraction into fused multiply-adds would round differently from Java.
export const COMPILER_FLAGS = [
  '-O3',
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fno-strict-aliasing',
  // Endless recursion must use up the stack, as it does in Java.
  '-fno-optimize-sibling-calls',
  '-std=gnu11',
  '-w',
  '-fPIC',
  '-shared',
  '-pthread',
  ...(process.arch === 'x64' ? ['-march=native'] : []),
];
/** A library's threads may still be running when Node unloads it. */
const LINKING = process.platform === 'linux' ? ['-Wl,-z,nodelete', '-lm', '-ldl'] : [];
const LONGEST_BUILD_MS = 120_000;
const POLL_MS = 2;

// The library appears whole or not at all, since other processes share the folder.
const SCRIPT = `work=$1 library=$2; shift 2
if "$@" 2>"$work.log"; then mv "$work.so" "$library"; rm -f "$work.log"; else mv "$work.log" "$work.failed"; fi
rm -f "$work.c"`;

export class BuildFailure extends Error {}

export class Build {
  private readonly deadline = Date.now() + LONGEST_BUILD_MS;

  constructor(
    readonly library: string,
    private readonly failure: string,
  ) {}

  /** Throws a `BuildFailure`. */
  isReady(): boolean {
    if (existsSync(this.library)) return true;
    if (existsSync(this.failure))
      throw new BuildFailure(readFileSync(this.failure, 'utf8').trim().split('\n')[0] || 'it gave no reason');
    if (Date.now() > this.deadline) throw new BuildFailure('it did not finish');
    return false;
  }

  /** The running cell cannot give way to the event loop, so this looks at the disk. Stop ends the wait. */
  wait(stop: Int32Array, end: number): void {
    const pause = new Int32Array(new SharedArrayBuffer(4));
    while (!this.isReady() && performance.now() < end) {
      pollStop(stop);
      Atomics.wait(pause, 0, 0, POLL_MS);
    }
  }
}

export function cacheFolder(): string {
  try {
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'spar-kernel');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return mkdtempSync(join(tmpdir(), 'spar-kernels-'));
  }
}

export function nativeFile(name: string): string {
  return readFileSync(packagePath('runtime', 'native', name), 'utf8');
}

export class CCompiler {
  private readonly folder = cacheFolder();
  private readonly identity: string;

  private constructor(private readonly command: string) {
    const { size, mtimeMs } = statSync(command);
    const options = [...COMPILER_FLAGS, ...LINKING];
    this.identity = JSON.stringify([
      realpathSync(command),
      size,
      mtimeMs,
      cpus()[0]?.model,
      options,
      nativeFile('kernel.h'),
      nativeFile('heap.h'),
    ]);
  }

  /** The one that `CC` names, or else `cc`. Throws a `BuildFailure`. */
  static find(): CCompiler {
    const name = process.env.CC || 'cc';
    const { sync } = createRequire(import.meta.url)('which') as typeof which;
    const command = process.platform === 'win32' ? null : sync(name, { nothrow: true });
    if (!command) throw new BuildFailure(`there is no C compiler named ${name}`);
    return new CCompiler(command);
  }

  start(source: string): Build {
    const hash = createHash('sha256').update(this.identity).update(source).digest('hex').slice(0, 32);
    const [library, work] = [join(this.folder, `${hash}.so`), join(this.folder, randomUUID())];
    if (!existsSync(library)) {
      writeFileSync(`${work}.c`, source);
      const include = `-I${packagePath('runtime', 'native')}`;
      const command = [this.command, ...COMPILER_FLAGS, include, '-o', `${work}.so`, `${work}.c`, ...LINKING];
      // A failure to start shows as a build that does not finish.
      spawn('/bin/sh', ['-c', SCRIPT, 'sh', work, library, ...command], { stdio: 'ignore' })
        .on('error', () => undefined)
        .unref();
    }
    return new Build(library, `${work}.failed`);
  }
}
