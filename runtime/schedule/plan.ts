/**
 * What the compiler knows about a parallel loop. A plan names no array, layout or number, but only slots for
 * them, which are filled just before the loop runs. Binding a plan to what they hold gives a schedule.
 */
import type { PlaneType } from '../array/element.ts';
import type { Confines } from '../layout/confines.ts';
import type { UnevenKind } from '../layout/uneven.ts';
import type { Site } from '../ledger/traffic.ts';

export type { Site };

/** A position in the loop's invariants, which holds an `int` unless it says otherwise. */
export type Slot = number;

export interface PlanRange {
  readonly name: string;
  readonly low: Slot;
  readonly high: Slot;
  readonly step: Slot;
  /** Whether it belongs to a `foreach`. */
  readonly isParallel: boolean;
}

/** `scale·i + offset`, where i is an index of the nest (`loop`) or of a range inside its body (`inner`). */
export interface AffineSubscript {
  readonly kind: 'loop' | 'inner';
  readonly range: number;
  readonly scale: Slot;
  readonly offset: Slot;
}

export interface FreeSubscript {
  readonly kind: 'free';
  /** The index of the nest that it is a function of, if there is such a one. */
  readonly range?: number;
  /** The references that its value comes from. */
  readonly through: readonly number[];
}

export type Subscript = { readonly kind: 'fixed'; readonly offset: Slot } | AffineSubscript | FreeSubscript;

export type Combine = '+' | '*' | '&' | '|' | '^' | 'min' | 'max';

/** One load or store in the body. */
export interface Reference {
  /** The slot of the array. */
  readonly array: Slot;
  readonly subscripts: readonly Subscript[];
  readonly writes: boolean;
  /** The planes of the element that it reaches. */
  readonly planes: readonly number[];
  /** Whether an iteration may skip it. */
  readonly guarded: boolean;
  /** The inner ranges around it. */
  readonly within: readonly number[];
  /** The stores that the same iteration may have made before it. */
  readonly storesBefore: readonly number[];
  /** Its value is among the invariants, which is only right if the loop does not write it. */
  readonly hoisted: boolean;
  /** It is the load or the store of an accumulation, such as `s[i] += e`. */
  readonly combine?: Combine;
  /** The user promises that it is local. */
  readonly resident: boolean;
  /** It is in a `nocommunication` block. */
  readonly silent: boolean;
  /** It was written for a view, and now reaches the base. Only its own subscripts test the bounds of the view. */
  readonly view?: { readonly mayBeLeft: boolean };
}

/** As much of a view as the code of a reference to it depends on. The numbers of its map are slots. */
export interface ViewForm {
  readonly baseRank: number;
  /** For each dimension of the view, the one of the base that it moves along. Undefined unless the map is affine. */
  readonly targets: readonly number[] | undefined;
  /** For each subscript, whether it must be tested against the extent of the view. */
  readonly checked: readonly boolean[];
}

/** The intrinsics that make a view, and neither read an element nor warn. */
export const QUIET_VIEW_OPERATIONS = [
  'viewSection',
  'viewReversed',
  'viewTransposed',
  'viewReshaped',
  'viewLower',
  'viewUpper',
] as const;

export type ViewOperation =
  (typeof QUIET_VIEW_OPERATIONS)[number] | 'viewStrided' | 'viewWhere' | 'viewSelected';

/** How a subscript of `viewSection` was written: `i`, `lo:hi` or `lo:`. */
export const CutKind = { index: 0, range: 1, toEnd: 2 } as const;

export type PlanAxis =
  | { readonly kind: 'all' | 'any' }
  | {
      readonly kind: 'block' | 'cyclic' | 'local' | UnevenKind;
      readonly cell: Subscript;
      readonly size?: Slot;
      /** Numbers, or one array of them. */
      readonly shares?: readonly Slot[];
    };

/** An `on` pragma that places work. */
export interface PlanPlacement {
  readonly target: string;
  readonly axes: readonly PlanAxis[];
  readonly confines?: Confines<Slot>;
}

/** A subexpression that may be computed elsewhere than its statement, and then sent. */
export interface Term {
  readonly type: PlaneType;
  /** The loads inside it. */
  readonly references: readonly number[];
  /** The indices of the nest that it depends on. */
  readonly ranges: readonly number[];
  /** The terms directly inside it. */
  readonly parts: readonly number[];
  /** Where its own pragma puts it. */
  readonly on?: PlanPlacement;
}

/** A position in the state: the variables that outlive an iteration, of which each processor has a copy. */
export type Cell = number;

export interface Fold {
  readonly kind: 'fold';
  readonly combine: Combine;
  readonly cell: Cell;
}

/** Variables that keep what one iteration assigned: the one with the best `key`, or else the last. */
export interface Choice {
  readonly kind: 'choice';
  readonly cells: readonly Cell[];
  /** `cell` is among `cells`, and takes a new value when that is `wins` the present one. */
  readonly key?: { readonly cell: Cell; readonly wins: '<' | '<=' | '>' | '>=' };
  /** Says whether any iteration has assigned them. */
  readonly assigned: Cell;
  /** The indices of that iteration. */
  readonly at: readonly Cell[];
}

export type Reduction = Fold | Choice;

/** Operations that are made once for each point of the first `depth` ranges, and of the inner ranges `within`. */
export interface FixedOperations {
  readonly count: number;
  readonly depth: number;
  readonly within: readonly number[];
}

/** Plans with the same signature differ only in where they stand in the source, and share their schedules. */
export interface Plan {
  readonly signature: string;
  readonly ranges: readonly PlanRange[];
  readonly innerRanges: readonly PlanRange[];
  readonly references: readonly Reference[];
  readonly terms: readonly Term[];
  /** The terms that are in no other. */
  readonly outermostTerms: readonly number[];
  /** Those that follow from the bounds. Kernels count the rest. */
  readonly operations: readonly FixedOperations[];
  readonly reductions: readonly Reduction[];
  readonly state: readonly PlaneType[];
  /** The slots that schedules depend on, besides the arrays. */
  readonly numbers: readonly Slot[];
  /** Slots that the body divides by. While none is zero, its divisions cannot fail. */
  readonly divisors: readonly Slot[];
  /** References whose elements called methods may read. An array must be unplaced, and not one that the loop writes. */
  readonly tables: readonly Slot[];
  readonly on?: PlanPlacement;
  /** A `forall`: every iteration reads what was there before the loop. */
  readonly snapshot: boolean;
  readonly independent: boolean;
  /** The user marked it as a reduction. */
  readonly reduction: boolean;
  /** Whether the body can fail other than by a subscript or one of `divisors`. */
  readonly mayFail: boolean;
  /** Whether the body has a call, or a loop of its own that `innerRanges` does not describe. */
  readonly hasOpenLoop: boolean;
  /** Whether it is, or has, an array statement whose sides may be views of one base. */
  readonly hasArrayStatement: boolean;
  /** Why no kernel can run the body, although its dependences can be tested. */
  readonly needsGeneralPath?: string;
}

/** Where a plan stands in the source. */
export interface PlanSites {
  readonly loop: Site;
  readonly on?: Site;
  readonly references: readonly Site[];
  readonly terms: readonly Site[];
}

/** How a kernel reaches the elements of one reference. Terms are numbered after the references. */
export interface KernelAccess {
  readonly reference: number;
  /** The position of its first plane among the kernel's buffers. */
  readonly buffer: number;
  /** For each dimension, how its address is found. */
  readonly dimensions: readonly ('fixed' | 'streamed' | 'computed')[];
  /** The indices of the nest along which its address moves. */
  readonly ranges: readonly number[];
  /** How far its address moves with the innermost index, where that is the same on every processor. */
  readonly innermostStride?: number;
  /** The subscripts that the kernel must test. */
  readonly checked: 'none' | 'computed' | 'all';
  /** Whether every iteration makes it, within the bounds. */
  readonly isCertain: boolean;
  /** Whether the loop writes none of the elements that it reaches. */
  readonly isSteady: boolean;
  /** Its address is always so much more than that of another reference, which follows none. */
  readonly follows?: { readonly reference: number; readonly by: number };
}

/**
 * One form of a loop's kernel. A kernel runs the iterations that a descriptor lists, which is an array of `int`s:
 *
 * - for each access, its base address, and then for each dimension `low`, `size` and `stride`. A `computed`
 *   subscript s adds `(s - low)·stride`, and a checked one must lie in `low:low+size`;
 * - for each index of the nest, where its pieces start and end in the descriptor;
 * - the pieces: `repeats` and `count`, and then `base`, `stride` and `jump` for the index, and for the address
 *   of each access that moves along it.
 */
export interface KernelShape {
  /** The term that it computes and stores. Without one, it runs the body. */
  readonly produces?: number;
  readonly accesses: readonly KernelAccess[];
  /** An element that is written through one of them is reached through no other. */
  readonly buffers: readonly PlaneType[];
  /** The indices of the nest, from the outermost loop to the innermost. */
  readonly order: readonly number[];
  /** How many of the last loops carry no dependence through memory. */
  readonly independentLevels: number;
  /** A probe has shown that no iteration fails. */
  readonly cannotFail?: boolean;
  /** It has also shown that the arrays which an iteration makes are small enough to have several of each. */
  readonly hasShortLines?: boolean;
}

/**
 * `state` is read and then written. Values are as planes hold
 * them. It throws if an iteration fails, and adds the operations that it counts to those of sequential code.
 */
export type Kernel = (
  buffers: readonly unknown[],
  descriptor: Int32Array,
  invariants: readonly unknown[],
  state: unknown[],
  review: Review,
) => void;

/** A kernel with an open loop calls `hold` between iterations, once it has counted more than `due`. That may throw. */
export interface Review {
  due: number;
  hold(operations: number): void;
}

/** The source of `spar_kernel`, as runtime/native/kernel.h declares it. */
export interface NativeSource {
  readonly text: string;
  /** The invariants that it reads, in the order of its inputs. */
  readonly inputs: readonly { readonly slot: Slot; readonly type: PlaneType }[];
  /** The functions of `Math` that it takes from the JavaScript engine. */
  readonly borrowed: readonly string[];
  /** Whether it counts any operations. */
  readonly counts: boolean;
  /** Present if it has references or calls. */
  readonly heap?: HeapLayout;
}

/** How C code sees objects and arrays. See runtime/native/heap.h. */
export interface HeapLayout {
  /** The most that a reference has room for. */
  readonly planes: number;
  readonly rank: number;
  /** The members of the one structure that serves for all objects. */
  readonly fields: readonly {
    readonly key: string;
    readonly type: PlaneType;
    readonly isAssigned: boolean;
  }[];
  /** The planes of the arrays whose elements it reaches through references, and those that it may write. */
  readonly accessedTypes: readonly PlaneType[];
  readonly storedTypes: readonly PlaneType[];
}

/** The number that a tracer gives to the loop's `on` pragma, whose subscripts it reports like an array's. */
export const ON_REFERENCE = -1;

export interface TraceListener {
  /** `indices` has one entry for each index of the nest. The array is reused. */
  iteration(indices: readonly number[]): void;
  /** `index` is reused, and may be longer than the rank. */
  touch(reference: number, index: readonly number[]): void;
}

/** As much of a loop as it takes to tell which elements some of its references reach. It changes nothing. */
export interface Tracer {
  /** The loads whose values that depends on. */
  readonly references: readonly number[];
  /** The slots that it depends on: values of any type, and the arrays that it reads. */
  readonly inputs: readonly Slot[];
  /** Whether it also depends on what has no version, such as a field, so that its findings cannot be kept. */
  readonly isVolatile: boolean;
  run(invariants: readonly unknown[], listener: TraceListener): void;
}

/** Throws unless it is sure that no iteration of a kernel will fail. Gives the length of the longest array that one makes. */
export type Probe = (invariants: readonly unknown[]) => number;

/** The code for a plan, which is generated when it is asked for. */
export interface PlanCode {
  kernel(shape: KernelShape): Kernel;
  /** Whether that kernel counts operations as it goes, besides the fixed ones of the plan. */
  countsOperations(shape: KernelShape): boolean;
  /** Or else the reason why C cannot do it. */
  nativeSource(shape: KernelShape): NativeSource | string;
  /** It may read the arrays of the `readable` references. Undefined if some iterations may fail and others not. */
  probe(shape: KernelShape, readable: readonly number[]): Probe | undefined;
  /** Undefined if the elements that they reach cannot be known without running the loop. */
  tracer(references: readonly number[]): Tracer | undefined;
}

export interface PlannedLoop {
  readonly plan: Plan;
  readonly sites: PlanSites;
  readonly code: PlanCode;
  /** The invariants, from the values that the loop's statement passes. It throws if one cannot be had. */
  invariants(captured: readonly unknown[]): unknown[];
  /** The state before the loop. */
  state(captured: readonly unknown[]): unknown[];
  /** Assigns the state to globals, and to the entries of `captured` for locals. */
  finish(captured: unknown[], state: readonly unknown[]): void;
  /** The same loop over the bases of its views. `forms` has an entry for each reference. */
  throughViews(forms: readonly (ViewForm | undefined)[]): PlannedLoop;
}

/** A loop that has no plan. */
export interface UnplannedLoop {
  readonly reason: string;
  /** Whether its iterations are parallel all the same, so that it takes the general path. */
  readonly parallel: boolean;
}

/** A parallel loop in the source. */
export interface LoopSite {
  readonly site: Site;
  /** It plans anew when a method that the body calls has been redefined, or belongs to another class. */
  current(captured: readonly unknown[]): PlannedLoop | UnplannedLoop;
}

/** A loop that moves nothing is quicker without a schedule if it makes fewer accesses than this. */
export const SMALLEST_SCHEDULED = 4096;

/** What is left for a loop's own statement to do, once the runtime has had its turn. */
export const Remainder = { sourceOrder: 0, generalPath: 1, nothing: 2 } as const;

export type Remainder = (typeof Remainder)[keyof typeof Remainder];
