/** Decides which kernels are worth compiling to C, and has them built. */
import { Interruption } from '../fault.ts';
import type { NativeSource } from '../schedule/plan.ts';
import { CCompiler, nativeFile, type Build } from './c-compiler.ts';
import { NativeKernel } from './native-kernel.ts';
import { Pool } from './pool.ts';

/** Looking at the disk takes longer than a small loop. */
const MS_BETWEEN_LOOKS = 5;

interface Toolchain {
  readonly compiler: CCompiler;
  readonly poolBuild: Build;
  pool?: Pool;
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

  /** Starts the build if need be, and gives the kernel once that is done. */
  obtain(waiting: 'wait' | 'go on'): NativeKernel | undefined {
    if (this.kernel || this.refusal || (waiting === 'go on' && performance.now() < this.nextLook))
      return this.kernel;
    this.nextLook = performance.now() + MS_BETWEEN_LOOKS;
    try {
      const toolchain = this.tier.toolchain();
      const builds = [toolchain.poolBuild, (this.build ??= toolchain.compiler.start(this.source.text))];
      if (waiting === 'wait') for (const build of builds) build.wait(this.tier.stop);
      if (builds.every((build) => build.isReady()))
        this.load((toolchain.pool ??= new Pool(toolchain.poolBuild.library)));
    } catch (error) {
      // Whatever is wrong with the compiler or the disk, JavaScript can still run the loop.
      if (error instanceof Interruption || !(error instanceof Error)) throw error;
      this.refusal = `C kernels cannot be built: ${error.message}`;
    }
    return this.kernel;
  }

  private load(pool: Pool): void {
    const lacking = this.source.borrowed.find((name) => pool.borrow(name) === 0n);
    const address = pool.kernelIn(this.build!.library);
    if (address === 0n) this.refusal = `${this.build!.library} does not load`;
    else if (lacking) this.refusal = `C has no Math.${lacking} that rounds as JavaScript's does`;
    else this.kernel = new NativeKernel(pool, address, this.source);
  }
}

export class NativeTier {
  private found: Toolchain | undefined;
  private readonly candidates = new Map<string, NativeCandidate>();

  constructor(readonly stop: Int32Array) {}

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
