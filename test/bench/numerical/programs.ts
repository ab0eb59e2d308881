/** The numerical programs. Each defines `setUp`, `solve` and `answer`, in Spar and in the language of each peer. */
import { readFileSync } from 'node:fs';
import { packagePath } from '../../../runtime/package-root.ts';
import { taggedCode } from '../../support/experiment.ts';

/** A value of `n`, or a NAS class. */
export type Size = number | string;

export interface Program {
  readonly title: string;
  readonly size: Size;
  /** It has about ten times the data, or for EP and LU the work. */
  readonly tenfold: Size;
  /** The most time that it may take, as a multiple of C's. */
  readonly target: number;
  /** How far two answers may differ, relatively. Sums are taken in different orders. */
  readonly tolerance: number;
  readonly peers: readonly ('java' | 'numpy')[];
  /** The bytes that its processors must fetch at once, at the tenfold size, beyond the edges of their blocks. */
  readonly fetched?: number;
  /** Its memory has no target: C's is then that of an empty process, less than it takes to compile any program. */
  readonly hasNoData?: boolean;
}

const SIMPLE = { target: 1.1, tolerance: 1e-10, peers: ['java', 'numpy'] } as const;
const NAS = { size: 'W', tenfold: 'A', target: 1.3, tolerance: 1e-8, peers: [] } as const;
const SOLVER = { target: 1.5, tolerance: 1e-6, peers: ['numpy'] } as const;

export const PROGRAMS: Readonly<Record<string, Program>> = {
  jacobi2: { ...SIMPLE, title: 'Jacobi in 2-D', size: 1500, tenfold: 4750 },
  jacobi3: { ...SIMPLE, title: 'Jacobi in 3-D', size: 160, tenfold: 345 },
  triad: { ...SIMPLE, title: 'Triad', size: 4e6, tenfold: 4e7 },
  dot: { ...SIMPLE, title: 'Dot product', size: 4e6, tenfold: 4e7 },
  // Each of four processors fetches a quarter of each factor.
  product: { ...SIMPLE, title: 'Product', size: 900, tenfold: 2846, target: 1, fetched: 2 * 8 * 2846 ** 2 },
  ep: { ...NAS, title: 'NAS EP', hasNoData: true },
  // A transposition moves three quarters of the field.
  ft: {
    ...NAS,
    title: 'NAS FT',
    tolerance: 1e-12,
    peers: ['numpy'],
    fetched: (3 / 4) * 16 * 256 * 256 * 128,
  },
  mg: { ...NAS, title: 'NAS MG' },
  lu: { ...SOLVER, title: 'LU with pivoting', size: 2000, tenfold: 4300 },
  cg: { ...SOLVER, title: 'Sparse conjugate gradients', size: 4e5, tenfold: 4e6 },
};

export function numericalPath(...parts: string[]): string {
  return packagePath('test', 'bench', 'numerical', ...parts);
}

/** The definitions of a program. Those of the NAS problems come from their notebooks. */
export function definitionsOf(name: string, size: Size): string {
  return typeof size === 'string'
    ? `String problem = "${size}";\n${taggedCode(`nas-${name}`, 'program')}`
    : `int n = ${size};\n${readFileSync(numericalPath('spar', `${name}.spar`), 'utf8')}`;
}

/** What throws unless the program has given the official values, if there are any. */
export function verificationOf(name: string, size: Size): string {
  return typeof size === 'string' ? taggedCode(`nas-${name}`, 'verification') : '';
}
