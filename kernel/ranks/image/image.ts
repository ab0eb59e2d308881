/**
 * A session as plain data, from which another process can make the same one. It passes between processes of one
 * version, and is never stored. The bulk of its arrays goes separately, as loads.
 */
import type { PlaneType } from '../../../runtime/array/element.ts';
import type { ShadowWidth } from '../../../runtime/array/geometry.ts';
import type { IndexMap } from '../../../runtime/layout/index-map.ts';
import type { Layout } from '../../../runtime/layout/layout.ts';
import type { Placement } from '../../../runtime/layout/placement.ts';
import type { ProcessorSet } from '../../../runtime/layout/processors.ts';
import type { History } from '../../workspace/evaluation/history.ts';
import type { SessionState } from './session-state.ts';
import type { ClassName, GlobalName } from './symbols.ts';

/** A position among the things, or `NULL`. */
export type Pointer = number;
export const NULL = -1;

export type TypeImage = ClassName | { readonly element: ElementImage; readonly rank: number };

export interface ElementImage {
  readonly name: string;
  readonly planes: readonly PlaneType[];
  readonly references: readonly TypeImage[];
  readonly isTuple?: boolean;
}

/** Its values, with pointers for references, or else the number of its load. */
export type PlaneImage = ArrayBufferView | number;

export interface ObjectImage {
  readonly kind: 'object';
  readonly type: ClassName;
  /** By property. */
  readonly values: Record<string, unknown>;
  readonly isInterned: boolean;
  readonly state?: unknown;
}

export interface DistributionImage {
  readonly placement: Placement;
  readonly processors: ProcessorSet;
  readonly layout: Pick<Layout, 'shape' | 'processors' | 'first' | 'axes' | 'weights'>;
  readonly shadow: readonly ShadowWidth[];
}

export interface ArrayImage {
  readonly kind: 'array';
  readonly element: ElementImage;
  readonly shape: readonly number[];
  readonly serial: number;
  readonly room: number;
  readonly distribution?: DistributionImage;
  /** An unplaced array has one, whose owner is 0. */
  readonly stores: { readonly owner: number; readonly planes: readonly PlaneImage[] }[];
}

export interface ViewImage {
  readonly kind: 'view';
  readonly base: Pointer;
  /** An affine map, or else the row-major position of each element within `reach`. */
  readonly map: IndexMap | { shape: readonly number[]; reach: readonly number[]; positions: Int32Array };
}

export type Thing = (
  ObjectImage | ArrayImage | ViewImage | { readonly kind: 'class'; readonly type: TypeImage }
) & {
  readonly hash?: number;
};

/** One plane of one store. */
export interface Load {
  readonly bytes: number;
  /** The rank that has it. */
  readonly rank: number;
  /** For an array that is divided among ranks: how they all know it, and which of its planes this is. */
  readonly part?: { readonly array: string; readonly owner: number; readonly plane: number };
}

export interface Image {
  readonly history: History;
  readonly state: SessionState;
  readonly library: readonly string[];
  readonly classes: readonly { name: ClassName; isStarted: boolean; outcome?: 'ready' | 'failed' }[];
  readonly globals: readonly { name: GlobalName; value: unknown; valueH?: number }[];
  readonly things: readonly Thing[];
  readonly loads: readonly Load[];
  /** The variables and static fields that were left out. */
  readonly lost: readonly string[];
  readonly lastHash: number;
  readonly nextSerial: number;
}
