/**
 * A Java exception is thrown as the object itself. What V8 and the runtime throw instead is turned into one where
 * it is caught, so that generated code needs no tests for null or for the depth of the stack.
 */
import { Fault, HeapExhaustion } from '../fault.ts';
import { PlacementError } from '../layout/processors.ts';
import type { JavaObject } from './objects.ts';
import { frameLines, framesOf, type Frame, type StackHolder } from './stack-trace.ts';

/** Unwinds the program after `System.exit`. The program cannot catch it. */
export class Exit extends Error {
  constructor(readonly code: number) {
    super(`exit ${code}`);
  }
}

export interface Throwable extends JavaObject {
  origin?: StackHolder;
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes('call stack');
}

/** The exception that a JavaScript error stands for. There is none for an interrupt, an exit, or a fault of ours. */
export function javaFailureOf(error: Error): { className: string; message: string } | undefined {
  const failure = (name: string, message = '') => ({
    className: name.includes('.') ? name : `java.lang.${name}`,
    message,
  });
  if (error instanceof Fault) return failure(error.exception, error.message);
  if (error instanceof HeapExhaustion && error.isCatchable) return failure('OutOfMemoryError', error.message);
  if (error instanceof PlacementError) return failure('IllegalArgumentException', error.message);
  if (error instanceof TypeError && /^Cannot (read|set|destructure) .*null\b/.test(error.message)) {
    return failure('NullPointerException');
  }
  if (!(error instanceof RangeError)) return undefined;
  if (isStackOverflow(error)) return failure('StackOverflowError');
  const isMemory = /^Invalid (string|array) length|allocation failed|maximum size exceeded/.test(
    error.message,
  );
  return isMemory ? failure('OutOfMemoryError', error.message) : undefined;
}

/** Whether `catch` and `finally` may see it. */
export function isCatchable(thrown: unknown): boolean {
  return !(thrown instanceof Error) || javaFailureOf(thrown) !== undefined;
}

/** Records the present stack as where the throwable comes from. */
export function captureTrace(throwable: Throwable): void {
  // Unlike `Error.captureStackTrace`, this makes the text only if it is asked for.
  throwable.origin = new Error();
}

/** Where a throwable was made, innermost frame first, without its own constructors. */
export function traceOf(throwable: Throwable): Frame[] {
  const frames = framesOf(throwable.origin ?? {});
  const constructors = throwable.javaClass.description.supertypes().map(({ name }) => `${name}.<init>`);
  const first = frames.findIndex(({ name }) => !constructors.includes(name));
  return frames.slice(Math.max(0, first));
}

/** The lines of `printStackTrace` for one throwable, each starting with a tab. */
export function traceLines(throwable: Throwable): string[] {
  return frameLines(traceOf(throwable));
}
