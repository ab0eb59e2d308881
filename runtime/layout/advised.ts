import type { Placement } from './placement.ts';

interface Position {
  readonly source: string;
  readonly line: number;
  readonly column: number;
}

/** By position, since `%%compare` compiles a cell several times. Advice holds only for the shape that it was given for. */
const keyOf = ({ source, line, column }: Position, shape: readonly number[]) =>
  `${source}:${line}:${column} ${shape}`;

/** The placements that have been chosen for arrays declared with `on=_`, by the `new` that makes them. */
export class AdvisedPlacements {
  private readonly placements = new Map<string, Placement>();

  set(site: Position, shape: readonly number[], placement: Placement): void {
    this.placements.set(keyOf(site, shape), placement);
  }

  instead(stated: Placement, site: Position, shape: readonly number[]): Placement {
    return (stated.target === '_' && this.placements.get(keyOf(site, shape))) || stated;
  }
}
