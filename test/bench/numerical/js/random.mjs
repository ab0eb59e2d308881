// The generator of the NAS problems. Its state is in two halves of 23 bits, whose products `imul` or a double can hold.
const HALF = 2 ** 23;
const [HIGH, LOW] = [Math.floor(5 ** 13 / HALF), 5 ** 13 % HALF];

export class Random {
  constructor(seed) {
    this.high = Math.floor(seed / HALF) | 0;
    this.low = (seed % HALF) | 0;
  }

  draw() {
    const carry = ((this.low * LOW) / HALF) | 0;
    this.high = (Math.imul(this.high, LOW) + Math.imul(this.low, HIGH) + carry) & (HALF - 1);
    this.low = Math.imul(this.low, LOW) & (HALF - 1);
    return (this.high * HALF + this.low) / (HALF * HALF);
  }
}
