/** What a prediction computes with. Known scalars are as planes hold them: a boolean is 0 or 1, a `long` a bigint. */
import { SparArray } from '../../../runtime/array/spar-array.ts';
import type { JavaObject } from '../../../runtime/core/objects.ts';
import { Interruption } from '../../../runtime/fault.ts';
import type { Site } from '../../../runtime/ledger/traffic.ts';
import type { Cause } from '../prediction.ts';

/**
 * A value that only running the cell would give. It comes as two twins. The inert one leads to nothing that the
 * program can change or has placed: it is a number, a string, a box, or an array that nothing else refers to.
 */
export class Unknown {
  readonly inert: Unknown;
  readonly wild: Unknown;

  constructor(
    readonly cause: Cause,
    inertTwin?: Unknown,
  ) {
    this.inert = inertTwin ?? this;
    this.wild = inertTwin ? this : new Unknown(cause, this);
  }

  get isInert(): boolean {
    return this === this.inert;
  }
}

export type Value = number | bigint | object | null;

/** Ends an attempt to follow the program. As an `Interruption`, it passes through all of the runtime. */
export class Unfollowable extends Interruption {
  constructor(override readonly cause: Cause) {
    super();
  }
}

/** A Java exception on its way. */
export class Thrown {
  constructor(readonly exception: JavaObject) {}
}

const IMMUTABLE = /^java\.lang\.(String|Boolean|Byte|Short|Character|Integer|Long|Float|Double)$/;

export function isObject(value: Value): value is JavaObject {
  return typeof value === 'object' && value !== null && 'javaClass' in value;
}

export function isInert(value: Value): boolean {
  if (value instanceof Unknown) return value.isInert;
  return isObject(value) ? IMMUTABLE.test(value.javaClass.name) : !(value instanceof SparArray);
}

/** Whether taking `assumed` for `actual` can lead to no wrong conclusion. */
export function covers(assumed: Value, actual: Value): boolean {
  return assumed instanceof Unknown ? !assumed.isInert || isInert(actual) : Object.is(assumed, actual);
}

/** What is known of a value that is one of two. */
export function either(a: Value, b: Value, doubt: Unknown): Value {
  if (covers(a, b)) return a;
  return isInert(a) && isInert(b) ? doubt.inert : doubt.wild;
}

export function unknownAmong(values: readonly unknown[]): Unknown | undefined {
  for (const value of values) if (value instanceof Unknown) return value;
  return undefined;
}

export function positionText({ source, line, column }: Site): string {
  return `${source}:${line}:${column}`;
}
