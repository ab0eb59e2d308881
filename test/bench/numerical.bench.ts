/** Numerical programs beside their peers. `numerical:mg:c` chooses programs and columns by name. */
import { dirname } from 'node:path';
import { runWithPeak, scratchFile, UsageError, type Comparison } from './measure.ts';
import {
  binaryOf,
  inC,
  inJava,
  inJavaScript,
  inNumPy,
  sparWith,
  type Contender,
  type Job,
  type Outcome,
} from './numerical/contenders.ts';
import { PROGRAMS, type Program } from './numerical/programs.ts';

const NO_COMPILER_TARGET = 1.5;
const MEMORY_TARGET = 1.3;

const best = (outcomes: readonly Outcome[]) => Math.min(...outcomes.flatMap(({ times }) => times));

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

const idlePeak = once(() => runWithPeak(scratchFile('idle.spar', 'System.out.println(0);')).peak);

/** The runs of one program. Each is made when a column first asks for it. */
class Runs {
  /** It starts with no built kernel. */
  private readonly spar = sparWith({ XDG_CACHE_HOME: dirname(scratchFile('empty', '')) });
  private readonly answers = new Map<Job['size'], readonly number[]>();

  constructor(
    readonly name: string,
    readonly program: Program,
  ) {}

  readonly firstTurn = once(() => this.run([this.spar, inC], { mostRounds: 12, mostSeconds: 2 }));

  /** Ours and C's. They take turns, so that a busy moment does not fall on one alone. */
  readonly native = once(() => {
    const later = () => this.run([this.spar, inC], { mostRounds: 25, mostSeconds: 4 });
    const turns = [this.firstTurn(), later()];
    return [0, 1].map((side) => best(turns.map((turn) => turn[side])));
  });

  readonly tenfold = once(() =>
    this.run([this.spar, inC], { size: this.program.tenfold, mostRounds: 2, mostSeconds: 7 }),
  );

  /** Throws unless each gives the answer of all that ran before it. */
  run(contenders: readonly Contender[], limits: Omit<Job, 'name' | 'size'> & Partial<Job>): Outcome[] {
    const job = { name: this.name, size: this.program.size, ...limits };
    return contenders.map((contender) => {
      const outcome = contender(job);
      const [found, known] = [outcome.answer, this.answers.get(job.size) ?? outcome.answer];
      const isClose = (value: number, k: number) => Math.abs(found[k] / value - 1) <= this.program.tolerance;
      if (!known.every(isClose)) throw new Error(`${this.name} gives both ${known} and ${found}`);
      this.answers.set(job.size, known);
      return outcome;
    });
  }
}

type Column = (runs: Runs) => (Omit<Comparison, 'unit'> & { unit?: string }) | undefined;

function beside(peer: Program['peers'][number], peerName: string, contender: Contender): Column {
  return (runs) => {
    if (!runs.program.peers.includes(peer)) return undefined;
    const [ours] = runs.native();
    const theirs = runs.run([contender], { mostRounds: 5, mostSeconds: 1.5 });
    return { measure: `beside ${peerName}`, ours, peerName, peer: best(theirs) };
  };
}

const COLUMNS: Readonly<Record<string, Column>> = {
  c({ native, program: { size, target } }) {
    const [ours, peer] = native();
    return { measure: `size ${size}`, ours, peerName: 'C with OpenMP', peer, target };
  },
  first({ firstTurn, name }) {
    const [ours, peer] = firstTurn().map(({ times }) => times[0]);
    const peerName = 'building and running C';
    return { measure: 'first run', ours, peerName, peer: binaryOf(name).buildTime + peer };
  },
  js(runs) {
    const contenders = [sparWith({ CC: 'no-such-compiler' }), inJavaScript];
    const [ours, peer] = runs.run(contenders, { mostRounds: 4, mostSeconds: 4 }).map((each) => best([each]));
    return { measure: 'no C compiler', ours, peerName: 'plain JavaScript', peer, target: NO_COMPILER_TARGET };
  },
  java: beside('java', 'Java', inJava),
  numpy: beside('numpy', 'NumPy', inNumPy),
  tenfold({ tenfold, program }) {
    const [ours, peer] = tenfold().map((each) => best([each]));
    return { measure: `size ${program.tenfold}`, ours, peerName: 'C with OpenMP', peer };
  },
  memory({ tenfold, program: { fetched = 0, hasNoData, tenfold: size } }) {
    const [{ peak }, { peak: peer }] = tenfold();
    const ours = peak - idlePeak() - fetched / 1e6;
    return {
      measure: `memory at size ${size}`,
      unit: 'MB',
      ours,
      peerName: 'C',
      peer,
      target: hasNoData ? undefined : MEMORY_TARGET,
    };
  },
};

/** The entries that are named, or else all. */
function chosen<T>(table: Readonly<Record<string, T>>, names: readonly string[]): [string, T][] {
  const named = Object.entries(table).filter(([name]) => names.includes(name));
  return named.length > 0 ? named : Object.entries(table);
}

export default function* numerical(names: readonly string[]): Iterable<Comparison> {
  const known = Object.keys({ ...PROGRAMS, ...COLUMNS });
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`No program or column is named ${unknown}. The names are ${known.join(', ')}.`);
  for (const [name, program] of chosen(PROGRAMS, names)) {
    const runs = new Runs(name, program);
    for (const [, column] of chosen(COLUMNS, names)) {
      const row = column(runs);
      if (row) yield { unit: 'ms', ...row, measure: `${program.title}, ${row.measure}` };
    }
  }
}
