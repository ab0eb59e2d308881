/** Calls and returns, by the convention of runtime/core/routine.ts. */
import { isReal } from '../../ir/build.ts';
import type { Call, Receive, Return, ScalarType, VirtualCall } from '../../ir/ir.ts';
import { after, perform, property, type Emitter, type Setup } from './emitter.ts';
import { siteOf } from './sites.ts';

function slotTypes(types: readonly ScalarType[]): ScalarType[] {
  return types.flatMap((type) => (type === 'long' ? ['int', 'int'] : [type]));
}

/** Where the results after the first slot are left. */
export function resultRegisters(emitter: Emitter, results: readonly ScalarType[]): string[] {
  return slotTypes(results)
    .slice(1)
    .map((type, k) => {
      const file = type === 'ref' ? 'referenceResults' : isReal(type) ? 'doubleResults' : 'intResults';
      return `${emitter.use(file)}[${k + 1}]`;
    });
}

/** The arguments are evaluated before a null receiver is noticed. */
function emitVirtualCall(emitter: Emitter, node: VirtualCall): string {
  const setup: Setup = [];
  const slots = node.operands.flatMap((operand) => emitter.held(operand, setup));
  const selector = emitter.linker.selector(node.selector, emitter.journaled);
  const method = `${slots[0]}${emitter.at(node.span)}${property(selector.key)}`;
  const callee = node.selector.appliesToArrays
    ? `(${method}??${emitter.use('runtime')}.methodOf(${slots[0]},${emitter.constant(selector)}))`
    : method;
  return after(setup, `${callee}(${slots.join()})`);
}

/** Gives the first slot of the results. */
export function emitCall(emitter: Emitter, node: Call): string {
  if (!node.isCharged || emitter.options.isLibrary) return emitPlainCall(emitter, node);
  // The library may call back, and that code call the library, so the outer caller is put back afterwards.
  const [caller, outer, result] = [
    `${emitter.use('ledger')}.caller`,
    emitter.temporary(),
    emitter.temporary(),
  ];
  const entering = [`${outer}=${caller}`, `${caller}=${emitter.constant(siteOf(node.span))}`];
  return after([...entering, `${result}=${emitPlainCall(emitter, node)}`, `${caller}=${outer}`], result);
}

function emitPlainCall(emitter: Emitter, node: Call): string {
  if (node.kind === 'virtualCall') return emitVirtualCall(emitter, node);
  const slots = node.operands.flatMap((operand) => emitter.slots(operand));
  if (node.kind === 'intrinsic') return emitter.help(node.name, slots, node.span);
  const { procedure, journaled = false } = emitter.options;
  if (node.procedure === procedure && emitter.journaled === journaled)
    return `${emitter.at(node.span)}self(${slots.join()})`;
  const routine = emitter.constant(emitter.linker.routine(node.procedure, emitter.journaled));
  return `${emitter.at(node.span)}(${routine}.code??${routine}.load())(${slots.join()})`;
}

export function emitReceive(emitter: Emitter, { variables, value }: Receive): string {
  const types = variables.map(({ type }) => type);
  const sources = [emitCall(emitter, value), ...resultRegisters(emitter, types)];
  const slots = variables.flatMap((variable) => emitter.declare(variable));
  const steps = slotTypes(types).map(
    (type, k) => `${slots[k]}=${sources[k]}${k && type === 'boolean' ? '!==0' : ''}`,
  );
  return `var ${steps.join()};`;
}

export function emitReturn(emitter: Emitter, { values }: Return): string {
  if (values.length === 0) return 'return;';
  const types = values.map(({ type }) => type);
  const registers = resultRegisters(emitter, types);
  if (registers.length === 0) return `return(${emitter.scalar(values[0])});`;
  const setup: Setup = [];
  const [first, ...others] = values.flatMap((value) => emitter.held(value, setup));
  const otherTypes = slotTypes(types).slice(1);
  others.forEach((slot, k) =>
    setup.push(`${registers[k]}=${slot}${otherTypes[k] === 'boolean' ? '?1:0' : ''}`),
  );
  return `${perform(setup)}return ${first};`;
}
