/** Java's operations on known scalars. They are generated like all other code, so that they mean the same. */
import { Emitter } from '../../../compiler/emit/js/emitter.ts';
import type { Linker } from '../../../compiler/emit/js/linker.ts';
import { unpack } from '../../../compiler/emit/kernels/script-kernel.ts';
import { local, read } from '../../../compiler/ir/build.ts';
import type { Expression, Variable } from '../../../compiler/ir/ir.ts';
import { mapOperands } from '../../../compiler/ir/walk.ts';
import { memoize } from '../../../compiler/memoize.ts';
import { signatureOf } from '../../../compiler/place/fingerprint.ts';
import type { Value } from '../state/values.ts';

export type Operation = (...operands: Value[]) => Value;

const operationsOf = memoize((_: Linker) => new Map<string, Operation>());

/** What a node makes of the values of its operands. */
export function operationOf(linker: Linker, node: Expression): Operation {
  const variables: Variable[] = [];
  const bare = mapOperands(node, ({ type }) => read(variables[variables.push(local('operand', type)) - 1]));
  const [operations, key] = [operationsOf(linker), signatureOf(bare)];
  if (!operations.has(key)) {
    const emitter = new Emitter(linker, { name: '', isLibrary: true });
    const parameters = variables.map((_, k) => `p${k}`);
    const unpacking = variables.map((variable, k) => unpack(emitter, variable, parameters[k])).join('');
    operations.set(
      key,
      emitter.link(parameters, `${unpacking}return ${emitter.planeValue(bare)};`) as Operation,
    );
  }
  return operations.get(key)!;
}
