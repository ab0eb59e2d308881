import type { Modes } from '../../runtime/settings.ts';
import { Lab, type Setup } from '../placement/lab.ts';

export const EXCHANGES: readonly Modes['exchange'][] = ['whole-share', 'per-slab', 'reuse', 'direct'];

/** Declares arrays of doubles with one shape, placement and slabs. The lambda's parameters are `i` and `j`. */
export function outOfCore(names: string, shape: readonly number[], axes: string, slabs: string): string {
  const pragma = `<$ on=(lambda (${['i', 'j'].slice(0, shape.length).join(' ')}) P[${axes}]), slabs=${slabs} $>`;
  return names
    .split(' ')
    .map((name) => `double[${shape.map(() => '*')}] ${pragma} ${name} = new double[${shape}];\n`)
    .join('');
}

export class DiskLab extends Lab {
  constructor({ memory, ...setup }: Setup & { readonly memory?: number }, ...cells: string[]) {
    super(setup);
    this.session.machine.settings.memory = memory;
    for (const cell of cells) this.run(cell);
  }

  /** Requests or messages, each with its doubles; and the doubles of the peak. */
  io(code: string) {
    const { disk, traffic } = this.run(code);
    return {
      reads: [disk!.reads, disk!.bytesRead / 8],
      writes: [disk!.writes, disk!.bytesWritten / 8],
      messages: [traffic.messages, traffic.bytes / 8],
      peak: disk!.peakMemory / 8,
    };
  }
}
