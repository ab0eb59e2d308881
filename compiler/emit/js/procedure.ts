import type { Definition, Procedure } from '../../ir/ir.ts';
import { visit } from '../../ir/walk.ts';
import { withPlacedParameters } from './placements.ts';
import { Emitter } from './emitter.ts';
import type { Code, Linker } from './linker.ts';
import { trackPrivateScalars } from './private-scalars.ts';
import { emitInitialize } from './statements.ts';

function mayRecurse({ body }: Definition): boolean {
  let calls = false;
  visit(body, {
    expression(node) {
      calls ||= node.kind === 'virtualCall' || (node.kind === 'call' && !node.procedure.isLibrary);
    },
  });
  return calls;
}

/** Compiles a procedure that is not native. */
export function compileProcedure(linker: Linker, procedure: Procedure, journaled: boolean): Code {
  const { name, isLibrary, results, initializes } = procedure;
  const definition = procedure.definition()!;
  const overrides = isLibrary ? undefined : trackPrivateScalars(definition.body);
  const emitter = new Emitter(linker, {
    name,
    procedure,
    isLibrary,
    results,
    journaled,
    overrides,
    counts: true,
  });
  const parameters = definition.parameters.flatMap((parameter) => emitter.declare(parameter));
  // The library is interrupted only in its loops, so that its objects are not left half changed.
  const poll = !isLibrary && mayRecurse(definition) ? emitter.poll() : '';
  const initialization = initializes ? emitInitialize(emitter, initializes) : '';
  const body = withPlacedParameters(emitter, definition, () => emitter.statements(definition.body));
  return emitter.link(parameters, poll + initialization + body);
}
