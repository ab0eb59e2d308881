/** Decides which kernels are worth compiling to C, and has them built. */
import { Interruption } from '../fault.ts';
import type { NativeSource } from '../schedule/plan.ts';
import { BuildFailure, CCompiler, nativeFile, type Build } from './c-compiler.ts';
import { NativeKernel } from './native-kernel.ts';
import { Pool } from './pool.ts';

/** Looking at the disk takes longer than a small loop. */
const MS_BETWEEN_LOOKS = 5;

interface Toolchain {
  readonly compiler: CCompiler;
  readonly poolBuild: Build;
  pool?: Pool;
}

export function refusalNote(reason: string): string {
  return `A loop runs as JavaScript, because ${reason}.`;
}

/** The C form of one kernel, at whatever stage it has reached. */
export class NativeCandidate {
  kernel: NativeKernel | undefined;
  /** Why there will be no kernel. */
  refusal: string | undefined;
  private build: Build | undefined;
  private nextLook = 0;

  constructor(
    private readonly tier: NativeTier,
    private readonly source: NativeSource,
  ) {}

  /** Starts the build if need be, and gives the kernel if that is done, or will be within so many milliseconds. */
  obtain(patience: number): NativeKernel | undefined {
    if (this.kernel || this.refusal || (patience === 0 && performance.now() < this.nextLook))
      return this.kernel;
    this.nextLook = performance.now() + MS_BETWEEN_LOOKS;
    try {
      const toolchain = this.tier.toolchain();
      // If the pool cannot be built, no kernel is worth trying.
      toolchain.poolBuild.isReady();
      const builds = [toolchain.poolBuild, (this.build ??= toolchain.compiler.start(this.source.text))];
      const end = performance.now() + patience;
      if (patience > 0) for (const build of builds) build.wait(this.tier.stop, end);
      if (builds.every((build) => build.isReady()))
        this.load((toolchain.pool ??= new Pool(toolchain.poolBuild.library)));
    } catch (error) {
      // Whatever is wrong with the compiler or the disk, JavaScript can still run the loop.
      if (error instanceof Interruption || !(error instanceof Error)) throw error;
      this.refusal = this.tier.failure(error.message);
    }
    return this.kernel;
  }

  private load(pool: Pool): void {
    const lacking = this.source.borrowed.find((name) => pool.borrow(name) === 0n);
    const address = pool.kernelIn(this.build!.library);
    if (address === 0n) throw new BuildFailure(`${this.build!.library} does not load`);
    if (lacking) this.refusal = `C has no Math.${lacking} that rounds as JavaScript's does`;
    else this.kernel = new NativeKernel(pool, address, this.source);
  }
}

export class NativeTier {
  private found: Toolchain | undefined;
  private readonly candidates = new Map<string, NativeCandidate>();

  private firstFailure: string | undefined;

  constructor(
    readonly stop: Int32Array,
    private readonly note: (text: string) => void,
  ) {}

  /** Tells the user of the first failure only, and gives that as the reason for all. */
  failure(cause: string): string {
    this.firstFailure ??= `C kernels cannot be built: ${cause}`;
    this.note(refusalNote(this.firstFailure));
    return this.firstFailure;
  }

  toolchain(): Toolchain {
    if (!this.found) {
      const compiler = CCompiler.find();
      this.found = { compiler, poolBuild: compiler.start(nativeFile('pool.c') + nativeFile('copy.c')) };
    }
    return this.found;
  }

  candidate(source: NativeSource): NativeCandidate {
    const key = JSON.stringify(source);
    if (!this.candidates.has(key)) this.candidates.set(key, new NativeCandidate(this, source));
    return this.candidates.get(key)!;
  }
}
