/** How the work of a loop is spread over its iterations, counted in accesses to elements. */
import { combinations, product, sum, upTo } from '../../runtime/layout/integer.ts';
import type { Domain } from '../../runtime/layout/placement.ts';
import { regionSize, type Region } from '../../runtime/layout/region.ts';
import { domainOf } from '../../runtime/schedule/nest.ts';
import type { LoopStart } from '../explain/observer.ts';
import { Iteration } from './iteration.ts';

/** Uneven work, as in a triangle, is sampled at so many points. */
const MOST_SAMPLES = 256;

export class Workload {
  readonly total: number;
  /** For each range along which the work is uneven, the bounds of the stretches that are taken to be even. */
  private readonly strata: readonly { readonly range: number; readonly bounds: readonly number[] }[];
  private readonly samples: readonly { readonly at: readonly number[]; readonly accesses: number }[];

  /** The loop has iterations. */
  constructor({ planning, invariants }: LoopStart) {
    const domains = planning.plan.ranges.map((range) => domainOf(range, invariants) as Domain);
    const iteration = new Iteration(planning, invariants, domains);
    const uneven = iteration.unevenRanges();
    this.strata = uneven.map((range) => {
      const { count } = domains[range];
      const parts = Math.min(count, Math.floor(MOST_SAMPLES ** (1 / uneven.length)));
      return { range, bounds: upTo(parts + 1).map((k) => Math.floor((k * count) / parts)) };
    });
    this.samples = combinations(this.strata.map(({ bounds }) => upTo(bounds.length - 1))).map((at) => {
      this.strata.forEach(({ range, bounds }, k) =>
        iteration.moveTo(range, (bounds[at[k]] + bounds[at[k] + 1] - 1) >>> 1),
      );
      return { at, accesses: iteration.accesses() };
    });
    const sizes = this.strata.map(({ bounds }) => bounds.slice(1).map((high, k) => high - bounds[k]));
    this.total = this.weighed(sizes, product(domains.map(({ count }) => count)));
  }

  /** The work of some iterations. */
  of(iterations: Region): number {
    const sizes = this.strata.map(({ range, bounds }) =>
      bounds.slice(1).map((high, k) => iterations[range].clip(bounds[k], high).size),
    );
    return this.weighed(sizes, regionSize(iterations));
  }

  private weighed(sizes: readonly (readonly number[])[], iterations: number): number {
    if (iterations === 0) return 0;
    let total = 0;
    for (const { at, accesses } of this.samples)
      total += at.reduce((weight, stratum, k) => weight * sizes[k][stratum], accesses);
    return total * (iterations / product(sizes.map(sum)));
  }
}
