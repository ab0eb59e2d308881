/**
 * Lets code that runs on every rank read any element. A read broadcasts the line around the element, and more while
 * reading goes on in order. All ranks, the owner's too, keep the same lines, so all know when a broadcast is due.
 */
import type { Distribution } from '../array/distribution.ts';
import { newPlanes, type Plane } from '../array/element.ts';
import type { SharedElements } from '../transport/cluster.ts';
import type { Network } from './transport.ts';

const LINE_BITS = 6;
const LINE = 1 << LINE_BITS;
const MOST_LINES_AT_ONCE = 256;
/** For all arrays together. */
const MOST_LINES = 1 << 15;

/** Consecutive lines of one store. */
interface Block {
  readonly start: number;
  readonly lines: number;
  readonly planes: readonly Plane[];
}

/** Bounds the lines that a rank keeps. */
export class LineBudget {
  private holders = new Set<Map<number, Block>>();
  private lines = 0;
  private deliveries = 0;

  constructor(private readonly network: Network) {}

  /** A delivery may have written a shadow, which no array's version tells. */
  dropStale(): void {
    if (this.deliveries !== this.network.deliveries) this.dropAll();
  }

  admit(holder: Map<number, Block>, lines: number): void {
    if (this.lines + lines > MOST_LINES) this.dropAll();
    this.lines += lines;
    this.holders.add(holder);
  }

  dropAll(): void {
    for (const holder of this.holders) holder.clear();
    this.holders.clear();
    this.lines = 0;
    this.deliveries = this.network.deliveries;
  }
}

export class LineCache implements SharedElements {
  /** By line, and within that by owner. */
  private readonly blocks = new Map<number, Block>();

  constructor(
    readonly number: number,
    private readonly distribution: Distribution,
    private readonly network: Network,
    private readonly budget: LineBudget,
  ) {}

  read(owner: number, offset: number, plane: number): unknown {
    this.budget.dropStale();
    const line = offset >> LINE_BITS;
    const block = this.blocks.get(this.keyOf(owner, line)) ?? this.fetch(owner, line);
    return block.planes[plane][offset - block.start];
  }

  written(owner: number, offset: number, plane: number, value: unknown): void {
    const block = this.blocks.get(this.keyOf(owner, offset >> LINE_BITS));
    if (block) block.planes[plane][offset - block.start] = value;
  }

  forget(): void {
    if (this.blocks.size > 0) this.blocks.clear();
  }

  private keyOf(owner: number, line: number): number {
    return line * this.distribution.layout.processors + owner;
  }

  private fetch(owner: number, line: number): Block {
    const { distribution, blocks, network } = this;
    const { world } = network;
    const before = blocks.get(this.keyOf(owner, line - 1))?.lines ?? 0;
    const start = line * LINE;
    const wanted = LINE * Math.min(MOST_LINES_AT_ONCE, Math.max(1, 2 * before));
    const length = Math.min(wanted, distribution.geometry.tileOf(owner)!.size - start);
    const block = { start, lines: Math.ceil(length / LINE), planes: newPlanes(distribution.element, length) };
    const root = network.hosting.rankIn(distribution.layout, owner);
    world.steps.take(() => {
      for (const [k, plane] of (block.planes as Int8Array[]).entries()) {
        if (root === world.rank)
          plane.set((distribution.storeOf(owner)[k] as Int8Array).subarray(start, start + length));
        world.broadcast(plane, root);
      }
    });
    this.budget.admit(blocks, block.lines);
    for (let k = 0; k < block.lines; k++) blocks.set(this.keyOf(owner, line + k), block);
    return block;
  }
}
