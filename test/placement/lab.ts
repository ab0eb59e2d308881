import { upTo } from '../../runtime/layout/integer.ts';
import type { Traffic } from '../../runtime/ledger/traffic.ts';
import type { CellSummary } from '../../runtime/machine.ts';
import {
  OPTIMISATIONS,
  Settings,
  type Backend,
  type Modes,
  type Optimisation,
} from '../../runtime/settings.ts';
import { TestSession } from '../programs/harness/session.ts';

export const ALL_OPTIMISATIONS = Object.keys(OPTIMISATIONS) as Optimisation[];

export interface Setup extends Partial<Modes> {
  readonly processors?: string | number;
  /** Of the hosts, which have a processor each. */
  readonly speeds?: readonly number[];
  readonly off?: readonly Optimisation[];
  readonly backend?: Backend;
}

/** A session whose cells are closed one by one, so that each has its own traffic. */
export class Lab {
  readonly session = new TestSession();

  constructor(setup: Setup = {}, ...cells: string[]) {
    this.configure(setup);
    for (const cell of cells) this.run(cell);
  }

  configure({ processors = 4, speeds, off = [], backend = 'js', ...modes }: Setup): void {
    const { machine } = this.session;
    const hosts = speeds?.map((speed, k) => ({ name: `host ${k}`, speed, processors: 1 }));
    if (hosts) machine.setModel({ ...machine.settings.model, hosts });
    machine.setProcessors(`${processors}`.split('x').map(Number));
    machine.settings.backend = backend;
    machine.settings.disabled.clear();
    for (const name of off) machine.settings.disabled.add(name);
    Object.assign(machine.settings.modes, new Settings().modes, modes);
  }

  /** Throws unless the cell runs to its end. */
  run(code: string): CellSummary & { output: string } {
    try {
      return { output: this.session.output(code), ...this.session.machine.closeCell() };
    } catch (error) {
      this.session.machine.closeCell();
      throw error;
    }
  }

  traffic(code: string): Traffic {
    return this.run(code).traffic;
  }

  /** Messages and elements. */
  counts(code: string): [number, number] {
    const { messages, elements } = this.traffic(code);
    return [messages, elements];
  }
}

/** Declares arrays of one shape and placement. The lambda's parameters are `i`, `j` and `k`. */
export function placed(
  names: string,
  shape: number | readonly number[],
  axes: string,
  type = 'double',
): string {
  const extents = [shape].flat();
  const pragma = `<$ on=(lambda (${['i', 'j', 'k'].slice(0, extents.length).join(' ')}) P[${axes}]) $>`;
  return names
    .split(' ')
    .map((name) => `${type}[${extents.map(() => '*')}] ${pragma} ${name} = new ${type}[${extents}];\n`)
    .join('');
}

/** Elements of this size, from each processor to each. */
export function matrixOf({ processors, pairs }: Traffic, elementBytes = 8): number[][] {
  const matrix = upTo(processors).map(() => upTo(processors).fill(0));
  for (const { from, to, bytes } of pairs) matrix[from][to] = bytes / elementBytes;
  return matrix;
}
