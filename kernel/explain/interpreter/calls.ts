import { siteOf } from '../../../compiler/emit/js/sites.ts';
import type { Call, Procedure, Selector } from '../../../compiler/ir/ir.ts';
import { memoize } from '../../../compiler/memoize.ts';
import type { Doubt } from '../state/doubts.ts';
import { covers, isInert, Unfollowable, Unknown, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import { callIntrinsic } from './intrinsics.ts';
import { callNative, skipLibraryCall } from './library.ts';
import { withPlacedParameters } from './placements.ts';
import { trackPrivateScalars } from './private-scalars.ts';
import { Frame, RETURN, Scope } from './scope.ts';

/** Following a call takes far more of the stack than making it. */
const DEEPEST_CALL = 300;
const STEPS_PER_CALL = 4;

type Results = readonly Value[];

interface Routine {
  run(operands: readonly Value[]): Results;
  /** How many doubts were open when its innermost running call began. */
  doubtsOnEntry?: number;
  /** The call that stands for all that recursion in doubt would make. */
  recursion?: { readonly operands: readonly Value[]; readonly doubt: Doubt };
}

export function unknownResults({ results }: Procedure, unknown: Unknown): Results {
  return results.map((type) => (type === 'ref' ? unknown : unknown.inert));
}

export class Calls {
  private depth = 0;

  constructor(private readonly interpreter: Interpreter) {}

  private readonly routineOf = memoize((procedure: Procedure): Routine => {
    const { name, isLibrary, results } = procedure;
    const definition = procedure.definition()!;
    const override = isLibrary ? undefined : trackPrivateScalars(definition.body);
    const scope = new Scope(this.interpreter, { name, isLibrary, results, override });
    const slots = definition.parameters.map((parameter) => scope.slotOf(parameter));
    const body = withPlacedParameters(scope, definition, scope.statements(definition.body));
    return {
      run: (operands) => {
        const frame = new Frame(this.interpreter);
        slots.forEach((slot, k) => frame.put(slot, operands[k]));
        frame.until(RETURN, body);
        return frame.results ?? unknownResults(procedure, this.noResult);
      },
    };
  });

  /** Of a method that can only end by throwing, in code that is in doubt. */
  private readonly noResult = new Unknown({ value: '', origin: 'a call that may never return' }).wild;

  call(procedure: Procedure, operands: readonly Value[]): Results {
    const { interpreter } = this;
    interpreter.steps += STEPS_PER_CALL;
    interpreter.poll();
    if (procedure.initializes) interpreter.objects.initialize(procedure.initializes);
    if (procedure.native) return callNative(interpreter, procedure, operands);
    const skipped = procedure.isLibrary && skipLibraryCall(interpreter, procedure, operands);
    if (skipped) return skipped;
    const routine = this.routineOf(procedure);
    const isInDoubt = interpreter.doubts.open.length > (routine.doubtsOnEntry ?? Infinity);
    return isInDoubt ? this.recurse(procedure, routine, operands) : this.enter(procedure, routine, operands);
  }

  /** `results` is how many the caller takes. */
  callVirtual(selector: Selector, operands: readonly Value[], results: number): Results {
    const [receiver] = operands;
    if (!(receiver instanceof Unknown))
      return this.call(this.interpreter.objects.methodOf(receiver, selector), operands);
    if (!operands.every(isInert)) throw new Unfollowable(receiver.cause);
    return new Array<Value>(results).fill(receiver);
  }

  private enter({ name }: Procedure, routine: Routine, operands: readonly Value[]): Results {
    if (this.depth >= DEEPEST_CALL)
      throw new Unfollowable({ value: name, origin: `which is more than ${DEEPEST_CALL} calls deep` });
    const { doubtsOnEntry } = routine;
    routine.doubtsOnEntry = this.interpreter.doubts.open.length;
    this.depth++;
    try {
      return routine.run(operands);
    } finally {
      this.depth--;
      routine.doubtsOnEntry = doubtsOnEntry;
    }
  }

  /** An unknown value decides how deep it goes, so it is followed like a loop of unknown length. */
  private recurse(procedure: Procedure, routine: Routine, operands: readonly Value[]): Results {
    const { doubts } = this.interpreter;
    const unknown = doubts.current!;
    if (routine.recursion) {
      const { operands: assumed, doubt } = routine.recursion;
      if (!assumed.every((value, k) => covers(value, operands[k]))) throw new Unfollowable(unknown.cause);
      doubts.forgetWrites(doubt);
    } else {
      const assumed = operands.map((value) => (isInert(value) ? unknown.inert : value));
      try {
        doubts.repeatedly(unknown, (doubt) => {
          routine.recursion = { operands: assumed, doubt };
          this.enter(procedure, routine, assumed);
        });
      } finally {
        routine.recursion = undefined;
      }
    }
    return unknownResults(procedure, unknown.wild);
  }
}

export function compileCall(scope: Scope, node: Call, results = 1): (frame: Frame) => Results {
  const { interpreter } = scope;
  const [evaluate, at] = [scope.expressions(node.operands), scope.at(node.span)];
  const call = (frame: Frame) => {
    const operands = evaluate(frame);
    at();
    if (node.kind === 'intrinsic') return [callIntrinsic(interpreter, node.name, operands)];
    if (node.kind === 'call') return interpreter.calls.call(node.procedure, operands);
    return interpreter.calls.callVirtual(node.selector, operands, results);
  };
  if (!node.isCharged || scope.options.isLibrary) return call;
  const [{ ledger }, site] = [interpreter.model, siteOf(node.span)];
  return (frame) => {
    const outer = ledger.caller;
    ledger.caller = site;
    const values = call(frame);
    ledger.caller = outer;
    return values;
  };
}
