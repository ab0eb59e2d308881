/** Arrays that an iteration makes and only subscripts. In JavaScript they are used again, through bare planes. */
import type { Declare, Expression, Load, Statement, Store, Variable } from '../../ir/ir.ts';
import { visit } from '../../ir/walk.ts';
import { isInBounds } from '../../optimise/accesses.ts';
import { Usage } from '../../place/variables.ts';
import type { Emitter } from '../js/emitter.ts';

/** Gives `subscript`, or fails unless that is below `size`. */
type BoundsTest = (subscript: string, size: string) => string;

export class ScratchArrays {
  /** From each name of such an array to the one that it is declared with. */
  private readonly arrays = new Map<Variable, Variable>();

  constructor(body: readonly Statement[]) {
    const usage = new Usage(body);
    const harmlessReads = new Map<Variable, number>();
    const noteHarmless = (node: Expression) =>
      node.kind === 'read' && harmlessReads.set(node.variable, (harmlessReads.get(node.variable) ?? 0) + 1);
    visit(body, {
      statement: (node) => {
        if (node.kind === 'store') noteHarmless(node.array);
        if (node.kind !== 'declare' || !node.value || usage.assignments.has(node.variable)) return;
        const { variable, value } = node;
        const named = value.kind === 'read' && this.arrays.get(value.variable);
        if (named) {
          this.arrays.set(variable, named);
          noteHarmless(value);
        }
        if (value.kind === 'newArray' && !value.element.planes.includes('ref'))
          this.arrays.set(variable, variable);
      },
      expression(node) {
        if (node.kind === 'load' || node.kind === 'extent') noteHarmless(node.array);
        if (node.kind === 'intrinsic' && node.name === 'sectionCount') noteHarmless(node.operands[0]);
      },
    });
    // Any other use might keep it until the next one is made.
    const escaping = [...this.arrays].flatMap(([variable, array]) =>
      usage.reads.get(variable) === harmlessReads.get(variable) ? [] : [array],
    );
    for (const [variable, array] of this.arrays) if (escaping.includes(array)) this.arrays.delete(variable);
  }

  declaration({ variable, value }: Declare, emitter: Emitter): string | undefined {
    if (!this.arrays.has(variable) || value?.kind !== 'newArray') return undefined;
    const [name] = emitter.declare(variable);
    const sizes = value.extents.map((_, d) => `${name}_size${d}`);
    const element = emitter.constant(emitter.linker.element(value.element));
    const parts = [
      ...value.extents.map((extent, d) => `${sizes[d]}=${emitter.scalar(extent)}|0`),
      `${name}=${emitter.help('renewed', [name, element, `[${sizes}]`])}`,
      ...value.element.planes.map((_, k) => `${name}_plane${k}=${name}.planes[${k}]`),
    ];
    return `var ${parts};`;
  }

  element(node: Load | Store, emitter: Emitter, within: BoundsTest): string | undefined {
    const array = node.array.kind === 'read' && this.arrays.get(node.array.variable);
    if (!array) return undefined;
    const name = emitter.variable(array);
    const offset = node.indices.reduce((outer, index, d) => {
      const [subscript, size] = [emitter.scalar(index), `${name}_size${d}`];
      const tested = isInBounds(node) ? subscript : within(subscript, size);
      return d === 0 ? tested : `(${emitter.help('imul', [outer, size])}+${tested}|0)`;
    }, '');
    return `${name}_plane${node.plane}[${offset}]`;
  }
}
