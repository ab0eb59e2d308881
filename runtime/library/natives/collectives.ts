import { MESHES } from '../../collective/meshes.ts';
import { NAMED } from '../../collective/named.ts';
import { forEachAccess, type Operation } from '../../collective/operation.ts';
import { onBases } from '../../collective/views.ts';
import type { NativeLibrary, NativeMethods } from '../../core/natives.ts';
import type { Runtime } from '../../core/runtime.ts';

type Describer = (...operands: never[]) => Operation | Operation[];
type Describers = Readonly<Record<string, Describer>>;

/** By class, and then as natives are named: what checks the arguments of a method, and says what it does. */
export const OPERATIONS: Readonly<Record<string, Describers>> = {
  'spar.lang.Collectives': NAMED,
  'spar.lang.Mesh': MESHES,
};

export function operationsOf(describe: Describer, operands: readonly unknown[]): Operation[] {
  return [describe(...(operands as never[]))].flat().map(onBases);
}

function perform({ machine, journal }: Runtime, operation: Operation): void {
  if (journal) {
    forEachAccess(operation, (array, index, writes) => {
      if (writes) array.element.planes.forEach((_, plane) => journal.beforeElement(array, index, plane));
    });
  }
  machine.collectives.run(operation);
}

/** `observe` hears of each operation when it is done. */
export function collectiveNatives(observe?: (operation: Operation) => void): NativeLibrary {
  const nativesOf = (describers: Describers, runtime: Runtime): NativeMethods =>
    Object.fromEntries(
      Object.entries(describers).map(([name, describe]) => [
        name,
        (...operands: never[]) => {
          for (const operation of operationsOf(describe, operands)) {
            perform(runtime, operation);
            observe?.(operation);
          }
        },
      ]),
    );
  return {
    'spar.lang.Collectives': (runtime) => nativesOf(NAMED, runtime),
    'spar.lang.Mesh': (runtime) => ({
      ...nativesOf(MESHES, runtime),
      processors: () => runtime.machine.processors.count,
    }),
  };
}
