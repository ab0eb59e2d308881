import type { Plane } from '../array/element.ts';
import type { Geometry } from '../array/geometry.ts';
import type { SparArray } from '../array/spar-array.ts';
import type { Phase } from '../ledger/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Workload } from '../schedule/operations.ts';
import type { Settings } from '../settings.ts';
import type { Transport } from '../transport/transport.ts';
import type { Operation } from './operation.ts';

export interface Geometries {
  readonly source: Geometry;
  readonly target: Geometry;
}

/** Who sends what to whom. It serves any operation with the same links and geometries, and keeps no array alive. */
export interface CollectiveSchedule {
  /** What the processors compute before the first phase. */
  readonly workload?: Workload;
  phases(operation: Operation, site: Site, settings: Settings): Phase[];
  run(operation: Operation, transport: Transport): void;
}

export function storeOn({ distribution, planes }: SparArray, processor: number): readonly Plane[] {
  return distribution?.storeOf(processor) ?? planes;
}
