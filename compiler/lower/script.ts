/** Top-level code. Each item is a procedure of its own, so that magics and commits can come between them. */
import type * as typed from '../check/typed.ts';
import { defaultOf } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import { plainProcedure, type Catalog } from './catalog.ts';
import { assignTo, globalLocation } from './locations.ts';
import { Lowering } from './lowering.ts';

function topLevel(catalog: Catalog, lower: (lowering: Lowering) => void): ir.Procedure {
  const lowering = new Lowering(catalog);
  return plainProcedure('', false, () => ({ parameters: [], body: lowering.block(() => lower(lowering)) }));
}

export function lowerTopLevelStatement(catalog: Catalog, statement: typed.Statement): ir.Procedure {
  return topLevel(catalog, (lowering) => lowering.statement(statement));
}

/** Without a value, it assigns the default. */
export function lowerTopLevelAssignment(
  catalog: Catalog,
  targets: readonly ir.Variable[],
  value: typed.Expression | undefined,
): ir.Procedure {
  return topLevel(catalog, (lowering) =>
    assignTo(lowering, globalLocation(targets), () =>
      value ? lowering.value(value) : targets.map(({ type }) => defaultOf(type)),
    ),
  );
}
