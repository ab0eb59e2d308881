/** How many operations each processor makes in a run of a schedule. */
import { product, sum } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import type { Region } from '../layout/region.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Arrangement } from './arrangement.ts';
import type { Nest } from './nest.ts';

/** The inspector may call the program's methods, whose operations are not the program's then. */
export function uncounted<Result>({ sequentialOperations }: Ledger, inspect: () => Result): Result {
  const before = sequentialOperations[0];
  try {
    return inspect();
  } finally {
    sequentialOperations[0] = before;
  }
}

/** What stands outside a range counts with the first iteration of that range. */
function fixedOperations({ plan, innerDomains }: Nest, region: Region): number {
  return sum(
    plan.operations.map(({ count, depth, within }) => {
      const outer = region.map((set, range) => (range < depth ? set.size : Number(set.low === 0)));
      return count * product(outer) * product(within.map((range) => innerDomains[range].count));
    }),
  );
}

/** Operations by processor. Each replica makes those of its owner. */
export class Workload {
  private readonly processors: number[] = [];
  private readonly owners: number[] = [];
  private readonly fixed: number[] = [];

  constructor(
    private readonly layout: Layout,
    parts: readonly { readonly owner: number; readonly operations: number }[],
  ) {
    for (const { owner, operations } of parts) {
      for (const processor of layout.isEverywhere ? [owner] : layout.replicasOf(owner)) {
        this.processors.push(processor);
        this.owners.push(owner);
        this.fixed.push(operations);
      }
    }
  }

  static ofLoop(nest: Nest, { work, workers }: Arrangement): Workload {
    return new Workload(
      work,
      workers.map(({ owner, region }) => ({ owner, operations: fixedOperations(nest, region) })),
    );
  }

  /** `counted` has what the kernels counted besides, by owner. */
  enter(ledger: Ledger, site: Site, counted: readonly number[] = []): void {
    const { fixed, owners, processors } = this;
    const operations = counted.length > 0 ? fixed.map((each, k) => each + (counted[owners[k]] ?? 0)) : fixed;
    // Whether such a loop gets a schedule at all depends on the backend, which the times must not show.
    if (this.layout.isEverywhere) ledger.sequentialOperations[0] += sum(operations);
    else ledger.compute(site, operations, processors);
  }
}
