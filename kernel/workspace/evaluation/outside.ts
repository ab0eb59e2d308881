import type { Native, NativeLibrary } from '../../../runtime/core/natives.ts';
import type { Runtime } from '../../../runtime/core/runtime.ts';

/** A call of a native method that reaches out of the program: to the clock, the ledger, the input or the files. */
export interface OutsideCall {
  readonly runtime: Runtime;
  /** With its class: `java.lang.System.nanoTime`. */
  readonly name: string;
  readonly operands: readonly unknown[];
  perform(): unknown;
}

const OUTSIDE =
  /^spar\.lang\.(ArrayFile|Probe)\.|^java\.(util\.Random\.freshSeed|io\.(File|Handle)\.|lang\.(StandardInput\.|System\.(nanoTime|currentTimeMillis)))/;

/** Where those calls can be listened to, or answered. */
export class Outside {
  constructor(public tap?: (call: OutsideCall) => unknown) {}

  tapped(library: NativeLibrary): NativeLibrary {
    return mapValues(
      library,
      (methodsFor, className) => (runtime) =>
        mapValues(methodsFor(runtime), (native, method) =>
          this.wrap(runtime, `${className}.${method}`, native),
        ),
    );
  }

  private wrap(runtime: Runtime, name: string, native: Native): Native {
    if (!OUTSIDE.test(name)) return native;
    return (...operands) =>
      this.tap
        ? this.tap({ runtime, name, operands, perform: () => native(...operands) })
        : native(...operands);
  }
}

function mapValues<Value>(
  record: Readonly<Record<string, Value>>,
  map: (value: Value, key: string) => Value,
) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
