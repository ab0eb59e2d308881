/** A growing list that stays outside the JavaScript heap, since it may have an entry for every iteration. */
export class IntList {
  items = new Int32Array(16);
  length = 0;

  push(values: readonly number[]): void {
    if (this.length + values.length > this.items.length) {
      const longer = new Int32Array(2 * (this.length + values.length));
      longer.set(this.items);
      this.items = longer;
    }
    for (const value of values) this.items[this.length++] = value;
  }
}
