import { DEFAULT_MODEL } from './model/presets.ts';

/** The optimisations that `%opt` and `--no-opt` switch, each with what it does. All start on. */
export const OPTIMISATIONS = {
  'owner-selection': 'places iterations and subexpressions where they move the fewest bytes',
  'narrowed-bounds': 'gives each processor its own loop bounds, so that it tests no owners',
  'duplicate-removal': 'fetches an element once, however often it is read',
  aggregation: 'joins all that goes from one processor to another in a phase',
  'early-sends': 'makes all sends of a phase before its receives',
  reuse: 'keeps a fetched copy until its array is written or the cell ends',
  'private-scalars': 'sends a local variable only to the processors that use it',
  'barrier-removal': 'drops the barrier between loops that share nothing across processors',
} as const;

export type Optimisation = keyof typeof OPTIMISATIONS;

/** Choices that change how data moves, and no result. The first value of each is its default. */
export const MODES = {
  communication: {
    values: ['messages', 'one-sided'],
    summary: 'sends and receives, or GET and PUT',
  },
  shadows: {
    values: ['direct', 'axis-by-axis'],
    summary: 'whether the corners of shadow edges come straight from their owners',
  },
  inspector: {
    values: ['auto', 'exchange', 'inverse', 'scan'],
    summary: 'how senders learn what indirect subscripts need',
  },
  exchange: {
    values: ['whole-share', 'per-slab', 'reuse', 'direct'],
    summary: 'how the halos of out-of-core arrays reach the slabs that need them',
  },
  prefetch: {
    values: ['off', 'on'],
    summary: 'whether the next slab is read while this one is computed',
  },
} as const;

export type Mode = keyof typeof MODES;
export type Modes = { -readonly [M in Mode]: (typeof MODES)[M]['values'][number] };

/** `auto` compiles heavy loops to C, `native` every loop that it can, and `js` none. */
export const BACKENDS = ['auto', 'js', 'native'] as const;

export type Backend = (typeof BACKENDS)[number];

export class Settings {
  backend: Backend = 'auto';
  /** The machine on which time is modelled. While a cell runs, change it by `Machine.setModel`. */
  model = DEFAULT_MODEL;
  readonly disabled = new Set<Optimisation>();
  readonly modes: Modes = {
    communication: 'messages',
    shadows: 'direct',
    inspector: 'auto',
    exchange: 'whole-share',
    prefetch: 'off',
  };
  /** The bytes of out-of-core arrays that each processor may have in memory. Undefined is no limit. */
  memory: number | undefined = undefined;
  /** The bytes of real memory that all arrays and objects may take. Undefined is as many as there are. */
  heap: number | undefined = undefined;

  isOn(optimisation: Optimisation): boolean {
    return !this.disabled.has(optimisation);
  }

  copyFrom(other: Settings): void {
    this.backend = other.backend;
    this.model = other.model;
    this.memory = other.memory;
    this.heap = other.heap;
    this.disabled.clear();
    for (const optimisation of other.disabled) this.disabled.add(optimisation);
    Object.assign(this.modes, other.modes);
  }

  /** Equal for settings that give the same schedules. */
  get key(): string {
    const { communication, shadows, inspector } = this.modes;
    return `${this.disabled.size ? [...this.disabled].sort() : ''};${communication};${shadows};${inspector}`;
  }
}
