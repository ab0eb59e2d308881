/** The calls into pool.c and copy.c. */
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';

export const FAILED = 1;
export const STOPPED = 2;

const PROBES = 512;

export class Pool {
  /** The library is loaded once for the whole process, by the first kernel that needs it. */
  static loaded: Pool | undefined;

  /** The address of `spar_copy`. */
  readonly copy: bigint;
  readonly run: (
    kernel: bigint,
    tasks: BigUint64Array,
    count: number,
    inputs: Float64Array,
    stop: Int32Array,
    threads: number,
  ) => number;
  private readonly koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
  private readonly lookUp: (library: string | null, symbol: string) => number | bigint;
  private readonly apply: (address: bigint, arity: number, x: number, y: number) => number;
  private readonly addresses = new WeakMap<object, bigint>();
  private readonly borrowed = new Map<string, bigint>();

  constructor(library: string) {
    const loaded = this.koffi.load(library);
    this.run = loaded.func('int spar_run(uint64_t, void *, int, void *, void *, int)');
    this.lookUp = loaded.func('uint64_t spar_find(const char *, const char *)');
    this.apply = loaded.func('double spar_apply(uint64_t, int, double, double)');
    this.copy = BigInt(this.lookUp(library, 'spar_copy'));
    Pool.loaded = this;
  }

  /** 0 if the library does not load. */
  kernelIn(library: string): bigint {
    return BigInt(this.lookUp(library, 'spar_kernel'));
  }

  /** A typed array's memory does not move once its address has been taken. */
  addressOf(array: object): bigint {
    let address = this.addresses.get(array);
    if (address === undefined) this.addresses.set(array, (address = this.koffi.address(array)));
    return address;
  }

  /**
   * V8's own code for a function of `Math`, since the C library rounds some results differently. 0 if this build
   * of Node does not export it, or computes with something else.
   */
  borrow(name: string): bigint {
    if (!this.borrowed.has(name)) {
      const own = Math[name as 'atan2'];
      const address = BigInt(
        this.lookUp(null, `_ZN2v84base7ieee754${name.length}${name}E${'d'.repeat(own.length)}`),
      );
      let agrees = address !== 0n;
      for (let k = 1; k <= PROBES && agrees; k++) {
        const [x, y] = [Math.tan(k) * 10 ** ((k % 7) - 4), 3 * Math.cos(k)];
        agrees = Object.is(this.apply(address, own.length, x, y), own(x, y));
      }
      this.borrowed.set(name, agrees ? address : 0n);
    }
    return this.borrowed.get(name)!;
  }
}
