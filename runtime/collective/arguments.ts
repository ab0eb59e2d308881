import type { SparArray } from '../array/spar-array.ts';
import { ArrayClass, classOf, elementOf, isArray, type Reference } from '../core/objects.ts';
import { Fault } from '../fault.ts';

export function shapeText(shape: readonly number[]): string {
  return `[${shape.join(', ')}]`;
}

/** Checks the arguments of one library method, which its errors name. */
export class Arguments {
  constructor(readonly method: string) {}

  fail(problem: string, exception = 'IllegalArgumentException'): never {
    throw new Fault(exception, `${this.method}: ${problem}`);
  }

  array(value: Reference, role = 'the array'): SparArray {
    if (value === null) this.fail(`${role} is null`, 'NullPointerException');
    return isArray(value) ? value : this.fail(`${role} is a ${classOf(value).name}, which is no array`);
  }

  /** An array that can hold the elements of `source`. */
  target(value: Reference, source: SparArray): SparArray {
    const target = this.array(value, 'the target');
    if (new ArrayClass(elementOf(target), 1).acceptsArrays(elementOf(source), 1)) return target;
    return this.fail(`an array of ${target.element.name} cannot hold elements of ${source.element.name}`);
  }

  /** Gives the extent along it. */
  axis({ shape }: SparArray, axis: number): number {
    return shape[axis] ?? this.fail(`there is no axis ${axis} in shape ${shapeText(shape)}`);
  }

  index(array: SparArray, axis: number, index: number): number {
    if (index < this.axis(array, axis) && index >= 0) return index;
    const problem = `index ${index} is out of bounds for axis ${axis} of shape ${shapeText(array.shape)}`;
    return this.fail(problem, 'ArrayIndexOutOfBoundsException');
  }

  shape(role: string, given: readonly number[], wanted: readonly number[]): void {
    if (`${given}` !== `${wanted}`)
      this.fail(`${role} must have shape ${shapeText(wanted)}, not ${shapeText(given)}`);
  }

  oneOf<Word extends string>(word: string, words: readonly Word[]): Word {
    const listed = words.map((each) => `"${each}"`).join(', ');
    return words.find((each) => each === word) ?? this.fail(`the operator "${word}" is none of ${listed}`);
  }
}
