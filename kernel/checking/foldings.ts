/** Finds the accesses of a procedure that belong to reductions, by asking the planner about one statement at a time. */
import { local } from '../../compiler/ir/build.ts';
import type { Declare, Expression, Statement, Variable } from '../../compiler/ir/ir.ts';
import { mapParts, visit } from '../../compiler/ir/walk.ts';
import { Unprovable } from '../../compiler/place/effects.ts';
import { withFieldsAsVariables } from '../../compiler/place/fields.ts';
import { keyOf } from '../../compiler/place/fingerprint.ts';
import { normalise } from '../../compiler/place/normalise.ts';
import { Reductions } from '../../compiler/place/reductions.ts';
import { Usage } from '../../compiler/place/variables.ts';
import type { Folding } from './probes.ts';

export type Foldings = Map<Expression | Statement, Folding>;

function reductionsIn(statements: readonly Statement[]): Reductions | undefined {
  try {
    return new Reductions(statements, [], new Usage(statements), false);
  } catch (error) {
    if (error instanceof Unprovable) return undefined;
    throw error;
  }
}

/** A statement, after the temporaries that only it uses, back to the last change of its target. */
function withInputs(body: readonly Statement[], position: number, usage: Usage): Statement[] {
  const node = body[position];
  const window = [node];
  const wanted = new Set(new Usage(window).free);
  for (let k = position - 1; k >= 0; k--) {
    const earlier = body[k];
    const isSibling =
      (earlier.kind === 'store' && node.kind === 'store' && earlier.plane !== node.plane) ||
      (earlier.kind === 'assign' && node.kind === 'assign' && earlier.variable !== node.variable);
    if (earlier.kind !== 'declare' && earlier.kind !== 'receive' && !isSibling) break;
    if (earlier.kind !== 'declare' || !isInput(earlier)) continue;
    window.unshift(earlier);
    for (const variable of new Usage([earlier]).free) wanted.add(variable);
  }
  return window;

  function isInput({ variable }: Declare): boolean {
    return wanted.has(variable) && usage.reads.get(variable) === 1 && !usage.assignments.has(variable);
  }
}

function markVariables(window: readonly Statement[], foldings: Foldings): void {
  const reductions = reductionsIn(window) ?? reductionsIn(normalise(window, new Usage(window)));
  for (const reduction of reductions?.reductions ?? []) {
    let folding: Folding;
    if (reduction.kind === 'fold') folding = { combine: reduction.combine };
    else if (!reduction.key) continue;
    else
      folding = {
        combine: reduction.key.wins[0] === '>' ? 'max' : 'min',
        locates: reduction.cells.length > 1,
      };
    const variables = (reduction.kind === 'fold' ? [reduction.cell] : reduction.cells).map(
      (cell) => reductions!.state[cell],
    );
    const mark = (node: Expression | Statement) =>
      void (
        (node.kind === 'read' || node.kind === 'assign') &&
        variables.includes(node.variable) &&
        foldings.set(node, folding)
      );
    visit(window, { expression: mark, statement: mark });
  }
}

function mayBeSearch(node: Statement): boolean {
  if (node.kind !== 'if' || node.whenFalse.length > 0) return false;
  return node.whenTrue.every(({ kind }) => kind === 'assign' || kind === 'declare');
}

function scanned(body: readonly Statement[]): Foldings {
  const [foldings, usage]: [Foldings, Usage] = [new Map(), new Usage(body)];
  const scan = (statements: readonly Statement[]) => {
    for (const [k, node] of statements.entries()) {
      if (node.kind === 'assign') markVariables(withInputs(statements, k, usage), foldings);
      else if (mayBeSearch(node)) markVariables([node], foldings);
      else if (node.kind === 'store') {
        for (const [access, combine] of reductionsIn(withInputs(statements, k, usage))?.combines ?? [])
          foldings.set(access, { combine });
      }
      mapParts(node, (same) => same, scan);
    }
    return statements;
  };
  scan(body);
  return foldings;
}

/** No node may occur twice in `body`. A field folds as a variable would, if its object is written the same way each time. */
export function findFoldings(body: readonly Statement[]): Foldings {
  const variables = new Map<string, Variable>();
  const { statements, origins } = withFieldsAsVariables(body, ({ object, field }) => {
    if (field.type === 'ref') return undefined;
    const key = `${keyOf(object)} ${field.key}`;
    if (!variables.has(key)) variables.set(key, local(field.key, field.type));
    return variables.get(key);
  });
  const foldings = scanned(body);
  for (const [node, folding] of origins.size > 0 ? scanned(statements) : []) {
    const access = origins.get(node);
    if (access) foldings.set(access, folding);
  }
  return foldings;
}
