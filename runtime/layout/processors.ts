import { product, sum } from './integer.ts';

/** A placement or a processor set that cannot hold. The message names the cause. */
export class PlacementError extends Error {}

export const MAX_PROCESSORS = 1 << 20;
const DEFAULT_NAME = 'P';

/** One entry of `Processors=`. A single processor has an empty shape. */
export interface ProcessorDeclaration {
  readonly type: string;
  readonly name: string;
  readonly shape: readonly number[];
}

/** Processors from `first`, numbered row-major over `shape`. */
export interface Grid {
  readonly first: number;
  readonly shape: readonly number[];
  /** How far apart neighbours are along each axis, if the grid is part of a larger one. */
  readonly weights?: readonly number[];
}

/** The `rank` factors of `count` with the least sum, larger ones first. */
export function squarestGrid(count: number, rank: number, largest = count): number[] | undefined {
  if (rank === 1) return count <= largest ? [count] : undefined;
  let best: number[] | undefined;
  for (let factor = 1; factor <= Math.min(count, largest); factor++) {
    const rest = count % factor === 0 && squarestGrid(count / factor, rank - 1, factor);
    if (rest && (!best || factor + sum(rest) < sum(best))) best = [factor, ...rest];
  }
  return best;
}

/** Immutable: a change of processors makes a new set, which is how an array knows that it must move. */
export class ProcessorSet {
  readonly count: number;

  private constructor(
    /** As given to `%processors`. */
    readonly shape: readonly number[],
    /** Names for the whole set, which take any number of subscripts. */
    private readonly names: readonly string[],
    readonly declarations: readonly ProcessorDeclaration[],
    /** Of each processor, for weighted blocks. Absent if they are alike. */
    readonly speeds?: readonly number[],
  ) {
    this.count = product(shape);
    const extents = [...shape, ...declarations.flatMap((declaration) => declaration.shape)];
    if (!extents.every((extent) => Number.isInteger(extent) && extent >= 1)) {
      throw new PlacementError('each extent of a processor array must be a whole number, at least 1');
    }
    if (this.count > MAX_PROCESSORS) {
      throw new PlacementError(`${this.count} processors are too many; the limit is ${MAX_PROCESSORS}`);
    }
  }

  static grid(shape: readonly number[]): ProcessorSet {
    return new ProcessorSet(shape, [DEFAULT_NAME], []);
  }

  static declared(declarations: readonly ProcessorDeclaration[]): ProcessorSet {
    const twice = declarations.find(({ name }, k) => declarations.findIndex((d) => d.name === name) < k);
    if (twice) throw new PlacementError(`the processor name ${twice.name} is declared twice`);
    const count = sum(declarations.map(({ shape }) => product(shape)));
    const shape = declarations.length === 1 && declarations[0].shape.length ? declarations[0].shape : [count];
    return new ProcessorSet(shape, [], declarations);
  }

  /** Another number of processors. A lone declared array keeps its name, so that its placements still hold. */
  resized(shape: readonly number[]): ProcessorSet {
    const [only] = this.declarations.length === 1 ? this.declarations : [];
    const names = new Set([DEFAULT_NAME, ...this.names, ...(only ? [only.name, only.type] : [])]);
    return new ProcessorSet(shape, [...names], [], product(shape) === this.count ? this.speeds : undefined);
  }

  /** The same set if that changes nothing, so that no array moves. */
  withSpeeds(given: readonly number[]): ProcessorSet {
    const speeds = given.every((speed) => speed === given[0]) ? undefined : given;
    if (`${speeds}` === `${this.speeds}`) return this;
    return new ProcessorSet(this.shape, this.names, this.declarations, speeds);
  }

  get knownNames(): string[] {
    return [...this.names, ...this.declarations.map(({ name }) => name)];
  }

  /** All processors, as a grid of the given rank. */
  whole(rank: number): Grid {
    return { first: 0, shape: this.shape.length === rank ? this.shape : squarestGrid(this.count, rank)! };
  }

  /** The processors that `name` stands for when it has `rank` subscripts. With none, they form a line. */
  view(name: string, rank: number): Grid {
    if (this.names.includes(name)) return this.whole(Math.max(1, rank));
    let position = this.declarations.findIndex((declaration) => declaration.name === name);
    if (position < 0 && rank === 0) position = this.declarations.findIndex(({ type }) => type === name);
    if (position < 0) {
      throw new PlacementError(`no processor is named ${name}; the names are ${this.knownNames.join(', ')}`);
    }
    const { shape } = this.declarations[position];
    const first = sum(this.declarations.slice(0, position).map((d) => product(d.shape)));
    if (rank === 0) return { first, shape: [product(shape)] };
    if (rank !== shape.length) {
      throw new PlacementError(
        `${name} has rank ${shape.length}, but the placement gives it ${rank} subscript${rank === 1 ? '' : 's'}`,
      );
    }
    return { first, shape };
  }
}
