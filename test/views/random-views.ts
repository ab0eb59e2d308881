/** Chains of views, each with a brute-force account of which element of the base stands where. */
import { combinations, product, ravel, upTo } from '../../runtime/layout/integer.ts';

/** `cells` has the row-major positions in the base, in row-major order. */
export interface Picture {
  readonly text: string;
  readonly shape: readonly number[];
  readonly cells: readonly number[];
  /** Whether it comes from sections, reversals and transposes alone. */
  readonly isPlain: boolean;
}

export const indicesOf = (shape: readonly number[]) => combinations(shape.map(upTo));

export class RandomViews {
  private state: number;

  constructor(seed: number) {
    this.state = seed * 104729 + 7;
  }

  below(bound: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return (this.state >> 4) % bound;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** The subscripts of a placement for an array of this rank. */
  axes(rank: number): string {
    const names = this.shuffled(['i', 'j', 'k'].slice(0, rank));
    const along = (name: string) => this.pick([`(block ${name})`, `(cyclic ${name})`, `(cyclic ${name} 2)`]);
    const second = this.pick([[], [], ['_all'], names.slice(1, 2).map(along)]);
    return [along(names[0]), ...second].join(', ');
  }

  chain(name: string, shape: readonly number[], length: number): Picture {
    let picture: Picture = { text: name, shape, cells: upTo(product(shape)), isPlain: true };
    for (let made = 0; made < length;) {
      const next = this.step(picture);
      if (!next || next.cells.length < 2) continue;
      picture = next;
      made++;
    }
    return picture;
  }

  private shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }

  private step({ text, shape, cells, isPlain }: Picture): Picture | undefined {
    const rank = shape.length;
    const from = (suffix: string, to: number[], indices: number[][], plain = false): Picture => ({
      text: text + suffix,
      shape: to,
      cells: indices.map((index) => cells[ravel(index, shape)]),
      isPlain: isPlain && plain,
    });
    const all = indicesOf(shape);
    const line = (suffix: string, indices: number[][]) => from(suffix, [indices.length], indices);
    switch (this.below(11)) {
      case 0:
      case 1: {
        const cuts = shape.map((extent) => {
          const [low, high, step] = [
            this.below(Math.min(3, extent)),
            extent - this.below(2),
            this.pick([1, 1, 2, 3]),
          ];
          const kept = upTo(high).filter((at) => at >= low && (at - low) % step === 0);
          return this.below(6)
            ? { kept, written: `${low}:${high}:${step}` }
            : { kept: [low], written: `${low}` };
        });
        const to = cuts.filter(({ written }) => written.includes(':')).map(({ kept }) => kept.length);
        const indices = combinations(cuts.map(({ kept }) => kept));
        return to.length
          ? from(`[${cuts.map(({ written }) => written)}].view()`, to, indices, true)
          : undefined;
      }
      case 2: {
        const d = this.below(rank);
        const indices = all.map((index) => index.with(d, shape[d] - 1 - index[d]));
        return from(`.reversed(${d})`, [...shape], indices, true);
      }
      case 3: {
        const order = this.shuffled(upTo(rank));
        const to = order.map((d) => shape[d]);
        const indices = indicesOf(to).map((index) => upTo(rank).map((d) => index[order.indexOf(d)]));
        return from(`.transposed([${order}])`, to, indices, true);
      }
      case 4: {
        const row = this.below(shape[0]);
        const indices = all.filter((index) => index[0] === row);
        return rank > 1 ? from(`.row(${row})`, shape.slice(1), indices, true) : undefined;
      }
      case 5:
      case 6: {
        const divisor = (count: number) => this.pick(upTo(count + 1).filter((d) => count % d === 0));
        const to = [cells.length];
        for (let more = this.below(3); more > 0; more--) {
          const factor = divisor(to[0]);
          to.splice(0, 1, to[0] / factor, factor);
        }
        return from(`.reshaped([${to}])`, to, all);
      }
      case 7: {
        const [isLower, diagonal] = [this.below(2), this.below(3) - 1];
        const inside = all.filter(([i, j]) => (isLower ? j - i <= diagonal : j - i >= diagonal));
        return rank === 2 ? line(`.${isLower ? 'lower' : 'upper'}Triangle(${diagonal})`, inside) : undefined;
      }
      case 8: {
        const mask = all.map(() => this.below(3) > 0);
        return line(
          `.where(new boolean[] {${mask}}.reshaped([${shape}]))`,
          all.filter((_, k) => mask[k]),
        );
      }
      case 9: {
        const rows = this.below(3) ? this.shuffled(upTo(shape[0])) : upTo(3).map(() => this.below(shape[0]));
        const to = shape.with(0, rows.length);
        const indices = indicesOf(to).map((index) => index.with(0, rows[index[0]]));
        return from(`.selected(new int[] {${rows}})`, to, indices);
      }
      default: {
        const [to, strides] = [upTo(2).map(() => 2 + this.below(2)), upTo(2).map(() => this.below(4))];
        const indices = indicesOf(to).map(([i, j]) => all[i * strides[0] + j * strides[1]]);
        return indices.at(-1) && from(`.reshaped([${to}], [${strides}])`, to, indices);
      }
    }
  }
}

/** Turns each array that is declared into a view of the same shape, of a base that is placed so. */
export function withViews(declarations: string, seed: number): string {
  const random = new RandomViews(seed);
  const declaration = /(\w+\[[*,]+\]) (<\$[^$]*\$>|) (\w+) = new (\w+)\[([\d,]+)\];/g;
  return declarations.replace(declaration, (_, type, pragma, name, element, extents: string) => {
    const shape = extents.split(',').map(Number);
    const [length] = shape;
    const rotated = upTo(length).map((k) => (k + 5) % length);
    const sameSize = ['reversed()', 'transposed()', `selected(new int[] {${rotated}})`].map(
      (call) => `.${call}`,
    );
    // A table or a coordinate in the pragma holds for this size only.
    const isPadded = !/@|local/.test(pragma) && random.below(2) > 0;
    const view = isPadded
      ? `[${shape.map(() => `2:${2 * length + 1}:2`)}]${random.pick(sameSize)}`
      : random.pick(sameSize);
    const size = shape.map((extent) => (isPadded ? 2 * extent + 6 : extent));
    return `${type} ${pragma} base${name} = new ${element}[${size}]; ${type} ${name} = base${name}${view};`;
  });
}
