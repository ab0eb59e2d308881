/** The schedules that were used last. */

const MOST_SCHEDULES = 256;
/**
 * Code that has needed so many new schedules in a row, as in an elimination, is unlikely to use one again. Keeping
 * them would cost the garbage collector more than building them did, so only their keys stay, for the counts.
 */
const LONGEST_KEPT_STREAK = 24;

/** It is emptied in place, since the tables that a map has outgrown keep their values until a full collection. */
interface Slot<V> {
  value: V | undefined;
  lastUse: number;
}

interface Streak<V> {
  length: number;
  last: Slot<V> | undefined;
}

export class ScheduleCache<V> {
  private slots = new Map<string, Slot<V>>();
  private readonly streaks = new WeakMap<object, Streak<V>>();
  private uses = 0;

  /** `canRebuild` tells whether building a value again is sure to give the same. */
  constructor(private readonly canRebuild: (value: V) => boolean = () => true) {}

  /** Nothing that either does from then on shows in the other. */
  copyFrom(other: ScheduleCache<V>): void {
    this.slots = new Map(Array.from(other.slots, ([key, slot]) => [key, { ...slot }]));
    this.uses = other.uses;
  }

  /** `user` is the code that asks. `isNew` does not count the rebuilding of a value whose key was kept. */
  obtain(
    key: string,
    user: object,
    build: () => V,
    isCurrent: (value: V) => boolean = () => true,
  ): { value: V; isNew: boolean } {
    const known = this.slots.get(key);
    const isNew = !known || (known.value !== undefined && !isCurrent(known.value));
    const value = (isNew ? undefined : known.value) ?? build();
    const slot = this.keep(key, value);
    let streak = this.streaks.get(user);
    if (!streak) this.streaks.set(user, (streak = { length: 0, last: undefined }));
    streak.length = isNew ? streak.length + 1 : 0;
    const { last } = streak;
    if (streak.length > LONGEST_KEPT_STREAK && last !== slot && last?.value && this.canRebuild(last.value))
      last.value = undefined;
    streak.last = slot;
    return { value, isNew };
  }

  /** Lets a second key find a value. */
  alias(key: string, value: V): void {
    this.keep(key, value);
  }

  clear(): void {
    this.slots = new Map();
  }

  private keep(key: string, value: V): Slot<V> {
    let slot = this.slots.get(key);
    if (!slot) {
      if (this.slots.size === MOST_SCHEDULES) this.evict();
      this.slots.set(key, (slot = { value, lastUse: 0 }));
    }
    slot.value = value;
    slot.lastUse = ++this.uses;
    return slot;
  }

  private evict(): void {
    let oldest = '';
    let least = Infinity;
    this.slots.forEach(({ lastUse }, key) => {
      if (lastUse >= least) return;
      oldest = key;
      least = lastUse;
    });
    this.slots.get(oldest)!.value = undefined;
    this.slots.delete(oldest);
  }
}
