// `%machine calibrate`: fits a machine to what the ranks measure.
import { Interruption } from '../../../runtime/fault.ts';
import { FitError, fitMachine } from '../../../runtime/model/fit.ts';
import { Machine } from '../../../runtime/machine.ts';
import { cluster } from '../../../runtime/transport/cluster.ts';
import { machineTables } from '../../display/machine-table.ts';
import { machineFile, machineFrom } from '../../modelling/machine-file.ts';
import { Evaluator } from '../evaluator.ts';
import { prepareToWrite, writeFile } from '../write-file.ts';
import { argumentsOf, atMost, blaming, fieldsAmong } from './arguments.ts';
import { MagicError, textOutput, type LineMagic } from './magic.ts';

/** Each rank's part of the two arrays is larger than most caches, as in a problem that is worth a cluster. */
const ELEMENTS_PER_RANK = 1 << 19;
const ROUNDS = 5;

const setUp = (length: number) => `
  double[] <$ on=(lambda (i) P[(block i)]) $> u = new double[${length}];
  double[] <$ on=@u $> v = new double[${length}];
  foreach (i :- 0:u.length) u[i] = i;`;
const SWEEPS = 'for (sweep :- 0:10) foreach (i :- 1:u.length-1) v[i] = 0.5*u[i] + 0.25*(u[i-1] + u[i+1]);';

/** Of a three-point stencil that all ranks run at once, on the tier that heavy loops get. */
function secondsPerOperation({ host, settings }: Machine, ranks: number): number {
  const machine = new Machine(host, [ranks]);
  machine.settings.backend = settings.backend === 'js' ? 'js' : 'native';
  const evaluator = new Evaluator(machine, []);
  const run = (text: string) => {
    const cell = evaluator.compileCell({ name: 'calibration', text, dialect: 'spar' });
    const stop = cluster!.startWatch();
    if (cell.run!({ onMagic() {} }).status !== 'ok') throw new Interruption();
    return stop().seconds / machine.closeCell().time.operations.reduce((a, b) => Math.max(a, b));
  };
  run(setUp(Math.min(2 ** 31 - 1, ELEMENTS_PER_RANK * ranks)));
  return Math.min(...Array.from({ length: ROUNDS }, () => run(SWEEPS)));
}

export const calibrate: LineMagic['prepare'] = (line) => {
  const { words, fields } = argumentsOf(line);
  const [[, file], { name }] = [atMost(2, words), fieldsAmong(fields, ['name'])];
  return ({ session: { machine }, show }) => {
    if (!cluster || cluster.size < 2) {
      const hint = 'start them with %backend mpi ranks=2, or with spar run --mpi';
      throw new MagicError(line.span, 'calibrating takes at least two MPI ranks', hint);
    }
    if (file) blaming(file.span, () => prepareToWrite(file.text));
    const measurements = {
      name: name?.text ?? 'calibrated',
      ...cluster.timeNetwork(),
      operationSeconds: secondsPerOperation(machine, cluster.size),
    };
    let fitted;
    try {
      fitted = machineFile(fitMachine(measurements, machine.settings.model));
    } catch (error) {
      if (!(error instanceof FitError)) throw error;
      throw new MagicError(
        line.span,
        error.message,
        'the computer may be busy, or have more ranks than cores',
      );
    }
    machine.setModel(machineFrom(fitted));
    show(machineTables(machine.settings.model));
    if (!file) return;
    blaming(file.span, () => writeFile(file.text, `${JSON.stringify(fitted, null, 2)}\n`));
    show(textOutput(`Saved the machine ${fitted.name} as ${file.text}.`));
  };
};
