/** Objects by name, each kept only as long as something else refers to it. */
export class WeakTable<Entry extends object> {
  private readonly entries = new Map<string, WeakRef<Entry>>();
  private readonly forgetter = new FinalizationRegistry<string>((name) => {
    if (!this.entries.get(name)?.deref()) this.entries.delete(name);
  });

  get(name: string): Entry | undefined {
    return this.entries.get(name)?.deref();
  }

  values(): Entry[] {
    return [...this.entries.values()].flatMap((entry) => entry.deref() ?? []);
  }

  obtain(name: string, make: () => Entry): Entry {
    const present = this.get(name);
    if (present) return present;
    const entry = make();
    this.entries.set(name, new WeakRef(entry));
    this.forgetter.register(entry, name);
    return entry;
  }
}
