import { Exit, traceLines, type Throwable } from '../../../runtime/core/exceptions.ts';
import type { JavaString } from '../../../runtime/core/objects.ts';
import type { Runtime } from '../../../runtime/core/runtime.ts';
import { Fault, HeapExhaustion, Interruption } from '../../../runtime/fault.ts';
import { PlacementError } from '../../../runtime/layout/processors.ts';
import type { Outcome } from '../evaluator.ts';

const MOST_CAUSES = 20;

/** The program may have overridden the method with one that throws, and then there is no answer. */
function ask<Answer>(runtime: Runtime, throwable: Throwable, method: string): Answer | undefined {
  try {
    const code = runtime.methodOf(throwable, runtime.library.selector('java.lang.Throwable', method));
    return (code(throwable) as Answer | null) ?? undefined;
  } catch (thrown) {
    runtime.caught(thrown);
    return undefined;
  }
}

function describe(runtime: Runtime, throwable: Throwable): Outcome {
  const trace = traceLines(throwable);
  const seen = new Set([throwable]);
  let cause = ask<Throwable>(runtime, throwable, 'getCause');
  for (; cause && !seen.has(cause) && seen.size <= MOST_CAUSES; cause = ask(runtime, cause, 'getCause')) {
    seen.add(cause);
    const text = ask<JavaString>(runtime, cause, 'toString')?.text ?? cause.javaClass.name;
    trace.push(`Caused by: ${text}`, ...traceLines(cause));
  }
  const message = ask<JavaString>(runtime, throwable, 'getLocalizedMessage')?.text;
  const { origin } = throwable;
  const isOfPlacement =
    origin instanceof PlacementError || (origin instanceof Fault && origin.exception === 'AssertionError');
  return {
    status: 'thrown',
    name: throwable.javaClass.name,
    message,
    trace,
    ...(isOfPlacement && { isOfPlacement }),
  };
}

function uncatchable(thrown: unknown): Outcome | undefined {
  if (thrown instanceof HeapExhaustion)
    return { status: 'thrown', name: 'java.lang.OutOfMemoryError', message: thrown.message, trace: [] };
  if (thrown instanceof Interruption) return { status: 'interrupted' };
  return thrown instanceof Exit ? { status: 'exited', code: thrown.code } : undefined;
}

/** How a program ended, from what it threw. A fault of ours is thrown on. */
export function outcomeOf(runtime: Runtime, thrown: unknown): Outcome {
  try {
    return describe(runtime, runtime.caught(thrown));
  } catch (other) {
    const outcome = uncatchable(other);
    if (!outcome) throw other;
    return outcome;
  }
}
