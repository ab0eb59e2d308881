import type { PlaneType } from '../array/element.ts';

/** Memory that has a variable in each eight bytes, as WebAssembly and C read it. Addresses are in bytes. */
export class ScalarMemory {
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(buffer: ArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  /** `high` is the high half of a `long`. */
  put(address: number, type: PlaneType, value: unknown, high: unknown = 0): void {
    if (type === 'double') this.view.setFloat64(address, value as number, true);
    else if (type === 'float') this.view.setFloat32(address, value as number, true);
    else {
      this.words[address / 4] = Number(value);
      this.words[address / 4 + 1] = type === 'long' ? (high as number) : 0;
    }
  }

  /** Of a `long`, the low half. */
  get(address: number, type: PlaneType): number | boolean {
    if (type === 'double') return this.view.getFloat64(address, true);
    if (type === 'float') return this.view.getFloat32(address, true);
    const word = this.words[address / 4];
    // A store of a narrow type leaves the rest of the word as it was.
    if (type === 'boolean') return (word & 255) !== 0;
    return type === 'byte' ? (word << 24) >> 24 : type === 'short' ? (word << 16) >> 16 : word;
  }

  highHalf(address: number): number {
    return this.words[address / 4 + 1];
  }

  /** A `long` or an address, which is exact below 2^53. */
  putWide(address: number, value: number): void {
    this.put(address, 'long', value % 2 ** 32, Math.floor(value / 2 ** 32));
  }

  getWide(address: number): number {
    return (this.words[address / 4] >>> 0) + 2 ** 32 * this.highHalf(address);
  }
}
