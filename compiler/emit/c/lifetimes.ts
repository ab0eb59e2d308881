/** C has no garbage collector. What an iteration or a call allocates is freed at its end, if nothing can keep it. */
import type { Definition, Procedure, Statement } from '../../ir/ir.ts';
import { assignedOuterVariables, visit } from '../../ir/walk.ts';
import { memoize } from '../../memoize.ts';

/** Of some code itself, whatever it calls. */
function survey(body: readonly Statement[]) {
  const found = { allocates: false, storesReferences: false, callees: new Set<Procedure>() };
  visit(body, {
    statement(node) {
      const isLasting =
        node.kind === 'store' ||
        node.kind === 'setField' ||
        (node.kind === 'assign' && node.variable.storage === 'global');
      found.storesReferences ||= isLasting && node.value.type === 'ref';
    },
    expression(node) {
      found.allocates ||= node.kind === 'allocate' || node.kind === 'newArray';
      if (node.kind === 'call') found.callees.add(node.procedure);
    },
  });
  return found;
}

export class Lifetimes {
  private readonly surveyOf = memoize((procedure: Procedure) => survey(this.bodyOf(procedure)));

  constructor(private readonly definitionOf: (procedure: Procedure) => Definition | undefined) {}

  /** Whether memory that `body` allocates may still be allocated when it ends. */
  leavesMemory(body: readonly Statement[]): boolean {
    return this.reaches(body, 'allocates', (callee) => this.mayKeepResults(callee));
  }

  /** Whether what `body` allocates may be used after it. */
  mayKeep(body: readonly Statement[]): boolean {
    const assignsReference = [...assignedOuterVariables(body)].some(({ type }) => type === 'ref');
    return assignsReference || this.reaches(body, 'storesReferences');
  }

  freesAtReturn(procedure: Procedure): boolean {
    return !this.mayKeepResults(procedure) && this.leavesMemory(this.bodyOf(procedure));
  }

  private mayKeepResults(procedure: Procedure): boolean {
    return procedure.results.includes('ref') || this.reaches(this.bodyOf(procedure), 'storesReferences');
  }

  private bodyOf(procedure: Procedure): readonly Statement[] {
    return this.definitionOf(procedure)?.body ?? [];
  }

  private reaches(
    body: readonly Statement[],
    fact: 'allocates' | 'storesReferences',
    follows = (_callee: Procedure) => true,
  ): boolean {
    const own = survey(body);
    for (const callee of own.callees) {
      if (!follows(callee)) continue;
      if (this.surveyOf(callee)[fact]) return true;
      for (const next of this.surveyOf(callee).callees) own.callees.add(next);
    }
    return own[fact];
  }
}
