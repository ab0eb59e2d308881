/** The program's variables, fields and elements as a prediction sees them: the live ones, under its own writes. */
import type { Linker } from '../../../compiler/emit/js/linker.ts';
import type { Field, Variable } from '../../../compiler/ir/ir.ts';
import type { ElementType } from '../../../runtime/array/element.ts';
import { SparArray } from '../../../runtime/array/spar-array.ts';
import { valueIn, type Cell } from '../../../runtime/core/cells.ts';
import { joinLong } from '../../../runtime/core/long.ts';
import type { JavaObject } from '../../../runtime/core/objects.ts';
import { Phantom } from './phantom.ts';
import { covers, isInert, type Unknown, type Value } from './values.ts';

/** Anything that can be written to: a frame, a global, an object or an array. */
export interface Holder<Key = unknown> {
  /** `Memory.now` when it was made. */
  readonly born: number;
  get(key: Key): Value;
  put(key: Key, value: Value): void;
}

export interface Change {
  readonly holder: Holder;
  readonly key: unknown;
  readonly before: Value;
  /** Whether it has at any time held something that `before` does not cover. */
  hasDiffered: boolean;
  isInert: boolean;
}

/** The writes of some stretch of the program, but for those to things that were made in it. */
export class Log {
  /** In the order of their first writes. */
  readonly changes: Change[] = [];
  private readonly byHolder = new Map<Holder, Map<unknown, Change | null>>();

  constructor(readonly born: number) {}

  note(holder: Holder, key: unknown, value: Value): void {
    const known = this.of(holder);
    let change = known.get(key);
    if (change === null) return;
    if (!change) {
      const before = holder.get(key);
      change = { holder, key, before, hasDiffered: false, isInert: isInert(before) };
      known.set(key, change);
      this.changes.push(change);
    }
    change.hasDiffered ||= !covers(change.before, value);
    change.isInert &&= isInert(value);
  }

  /** For a variable that is declared in the stretch, and so is gone at its end. */
  exempt(holder: Holder, key: unknown): void {
    this.of(holder).set(key, null);
  }

  private of(holder: Holder): Map<unknown, Change | null> {
    let known = this.byHolder.get(holder);
    if (!known) this.byHolder.set(holder, (known = new Map()));
    return known;
  }
}

class Global implements Holder {
  readonly born = 0;

  constructor(public value: Value) {}

  get(): Value {
    return this.value;
  }

  put(_: unknown, value: Value): void {
    this.value = value;
  }
}

class Fields implements Holder<Field> {
  readonly written = new Map<string, Value>();
  /** Set for good when the library has done something unknown to a string or a buffer. */
  spoiled: Unknown | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly object: JavaObject,
    readonly born: number,
  ) {}

  get({ key, type }: Field): Value {
    const lost = this.spoiled ?? this.memory.lostFields.get(key);
    if (lost) return this.spoiled || type !== 'ref' ? lost.inert : lost.wild;
    const written = this.written.get(key);
    if (written !== undefined) return written;
    const live = this.object as unknown as Record<string, number>;
    return type === 'long' ? joinLong(live[key], live[`${key}^`]) : this.memory.mirror(live[key]);
  }

  put({ key }: Field, value: Value): void {
    this.written.set(key, value);
  }
}

export class Memory {
  now = 0;
  /** What is being told of each write. */
  logs: Log[] = [];
  /** The fields that were assigned in an unknown object, and so in any. */
  readonly lostFields = new Map<string, Unknown>();
  readonly arrays: Phantom[] = [];
  private readonly lostElements = new Map<string, Unknown>();
  private readonly globals = new Map<Variable, Global>();
  private readonly objects = new WeakMap<JavaObject, Fields>();
  private readonly mirrors = new Map<SparArray, Phantom>();

  /** `doubt` gives what it depends on whether the present code runs at all. */
  constructor(
    private readonly linker: Linker,
    readonly doubt: () => Unknown | undefined,
  ) {}

  write<Key>(holder: Holder<Key>, key: Key, value: Value): void {
    for (const log of this.logs) if (holder.born < log.born) log.note(holder, key, value);
    holder.put(key, value);
  }

  declare<Key>(holder: Holder<Key>, key: Key, value: Value): void {
    for (const log of this.logs) if (holder.born < log.born) log.exempt(holder, key);
    holder.put(key, value);
  }

  open(): Log {
    const log = new Log(++this.now);
    this.logs.push(log);
    return log;
  }

  close(log: Log): void {
    this.logs.splice(this.logs.lastIndexOf(log), 1);
  }

  forget(changes: readonly Change[], unknown: Unknown): void {
    for (const { holder, key, isInert } of changes)
      this.write(holder, key, isInert ? unknown.inert : unknown.wild);
  }

  /** Runs code as if it had run before anything that is being logged. */
  beforehand(action: () => void): void {
    const { logs, now } = this;
    [this.logs, this.now] = [[], 0];
    try {
      action();
    } finally {
      [this.logs, this.now] = [logs, now];
    }
  }

  global(variable: Variable): Global {
    let global = this.globals.get(variable);
    if (!global) {
      global = new Global(this.mirror(valueIn(this.linker.cell(variable) as Cell, variable.type)));
      this.globals.set(variable, global);
    }
    return global;
  }

  /** `born` is for an object that the prediction has just made. */
  fieldsOf(object: JavaObject, born = 0): Fields {
    let fields = this.objects.get(object);
    if (!fields) this.objects.set(object, (fields = new Fields(this, object, born)));
    return fields;
  }

  /** What stands for a live value. */
  mirror(live: unknown, born = 0): Value {
    if (!(live instanceof SparArray)) return typeof live === 'boolean' ? Number(live) : (live as Value);
    let phantom = this.mirrors.get(live);
    if (!phantom) {
      this.mirrors.set(live, (phantom = Phantom.of(this, live, born)));
      const lost = this.lostElements.get(`${live.element.planes}`);
      if (lost) phantom.forget(lost);
    }
    return phantom;
  }

  /** For a store into an unknown array, which may be any of its kind. */
  forgetElements({ planes }: ElementType, unknown: Unknown): void {
    this.lostElements.set(`${planes}`, unknown);
    for (const array of this.arrays)
      if (`${array.element.planes}` === `${planes}`) array.forget(unknown, unknown);
  }
}
