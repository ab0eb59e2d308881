// The magics that choose, write and fit the machine on which time is modelled.
import { FitError, fitMachine, type PingPong } from '../../../runtime/model/fit.ts';
import { CHOICES, PARAMETERS, QUANTITIES } from '../../../runtime/model/machine-model.ts';
import type { Choice, MachineModel, Quantity } from '../../../runtime/model/machine-model.ts';
import { PRESETS } from '../../../runtime/model/presets.ts';
import { machineTables, presetTable } from '../../display/machine-table.ts';
import { FieldError } from '../../modelling/fields.ts';
import {
  findMachine,
  machineFile,
  machineFrom,
  PRESET_NAMES,
  type MachineFile,
} from '../../modelling/machine-file.ts';
import { readPingPong } from '../../modelling/ping-pong.ts';
import { syntaxProblem } from '../read-json.ts';
import type { MagicLine } from '../evaluator.ts';
import { writeFile } from '../write-file.ts';
import { argumentsOf, atMost, blaming, fieldsAmong, fileOf, quantityOf } from './arguments.ts';
import { calibrate } from './calibrate.ts';
import {
  MagicError,
  oneOf,
  textOutput,
  wordsUpTo,
  type CellMagic,
  type LineMagic,
  type Word,
} from './magic.ts';

const FIELDS = [...PARAMETERS, 'torus', 'speeds', 'name'] as const;
type Fields = Partial<Record<(typeof FIELDS)[number], Word>>;

export const machineNamed = ({ text, span }: Word) => blaming(span, () => findMachine(text));

function numbersIn(name: string, word: Word, separator: string): number[] {
  return word.text.split(separator).map((text) => quantityOf(`each of ${name}`, { ...word, text }, 'count'));
}

/** What a line changes in a machine's file. */
function changesOf({ torus, speeds, name, ...given }: Fields): Partial<MachineFile> {
  const parameters = Object.entries(given).map(([parameter, word]) => [
    parameter,
    parameter in QUANTITIES
      ? quantityOf(parameter, word, QUANTITIES[parameter as Quantity].unit)
      : oneOf(word, CHOICES[parameter as Choice].values),
  ]);
  const hosts = speeds && numbersIn('speeds', speeds, ',').map((speed, k) => ({ name: `host${k}`, speed }));
  return {
    parameters: { ...(torus && { topology: 'torus' }), ...Object.fromEntries(parameters) },
    ...((torus || given.topology) && { torus: torus && numbersIn('torus', torus, 'x') }),
    ...(hosts && { hosts, links: [] }),
    ...(name && { name: name.text }),
  };
}

function changed(model: MachineModel, fields: Fields, line: MagicLine): MachineModel {
  if (Object.keys(fields).length === 0) return model;
  const [file, changes] = [machineFile(model), changesOf(fields)];
  const name = model.name.replace(/(, changed)?$/, ', changed');
  try {
    return machineFrom({
      ...file,
      name,
      ...changes,
      parameters: { ...file.parameters, ...changes.parameters },
    });
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const [outer, inner] = error.path as string[];
    const word =
      fields[(outer === 'hosts' ? 'speeds' : outer === 'parameters' ? inner : outer) as keyof Fields];
    throw new MagicError(word?.span ?? line.argumentSpan, error.message.replace(/^parameters\./, ''));
  }
}

/** What a line that names a machine, or fields, makes of the present one. */
export function machineChange(line: MagicLine): (present: MachineModel) => MachineModel {
  const { words, fields: given } = argumentsOf(line);
  const [[base], fields] = [atMost(1, words), fieldsAmong(given, FIELDS)];
  // A wrong field is found before the cell runs, but a file is read only when its turn comes.
  changed(PRESETS[0], fields, line);
  return (present) => changed(base ? machineNamed(base) : present, fields, line);
}

const choose: LineMagic['prepare'] = (line) => {
  const change = machineChange(line);
  return ({ session: { machine } }) => machine.setModel(change(machine.settings.model));
};

const fit: LineMagic['prepare'] = (line) => {
  const { words, fields } = argumentsOf(line);
  const [, file] = atMost(2, words);
  const isSize = ({ name }: (typeof fields)[number]) => /^\d/.test(name.text);
  const typed = fields.filter(isSize).map(({ name, value }): PingPong => ({
    bytes: quantityOf('a size in bytes', name, 'count'),
    seconds: quantityOf(`the time of ${name.text} bytes`, value, 'seconds'),
  }));
  const others = fields.filter((field) => !isSize(field));
  const { name, operation, barrier, unit } = fieldsAmong(others, ['name', 'operation', 'barrier', 'unit']);
  const known = {
    name: name?.text ?? 'fitted',
    operationSeconds: operation && quantityOf('operation', operation, 'seconds'),
    barrierSeconds: barrier && quantityOf('barrier', barrier, 'seconds'),
  };
  const fileUnit = unit && oneOf(unit, ['s', 'ms', 'us', 'ns']);
  return ({ session: { machine }, show }) => {
    const pingPong = [...(file ? blaming(file.span, () => readPingPong(file.text, fileUnit)) : []), ...typed];
    try {
      machine.setModel(machineFrom(machineFile(fitMachine({ ...known, pingPong }, machine.settings.model))));
    } catch (error) {
      const isWrong = error instanceof FitError || error instanceof FieldError;
      throw isWrong ? new MagicError(line.argumentSpan, error.message) : error;
    }
    show(machineTables(machine.settings.model));
  };
};

const SUBCOMMANDS: Readonly<Record<string, LineMagic['prepare']>> = {
  list(line) {
    wordsUpTo(1, line);
    return ({ show }) => show(presetTable(PRESETS));
  },
  save(line) {
    const { text: path, span } = fileOf(line, 1);
    return ({ session, show }) => {
      const { model } = session.machine.settings;
      blaming(span, () => writeFile(path, `${JSON.stringify(machineFile(model), null, 2)}\n`));
      show(textOutput(`Saved the machine ${model.name} as ${path}.`));
    };
  },
  fit,
  calibrate,
};

export const machine: LineMagic = {
  name: '%machine',
  parameters: '[NAME|FILE] [FIELD=VALUE …] | list | save FILE | fit [FILE] [BYTES=TIME …] | calibrate [FILE]',
  summary:
    'Chooses or changes the machine on which time is modelled, fits one to ping-pong times or to the MPI ranks, or shows it.',
  example: '%machine ethernet latency=1ms speeds=1,1,2,4',
  words: () => [...PRESET_NAMES, ...Object.keys(SUBCOMMANDS), ...FIELDS.map((field) => `${field}=`)],
  prepare(line) {
    if (!line.argument) return ({ session, show }) => show(machineTables(session.machine.settings.model));
    const [first] = line.argument.split(/\s/);
    return (Object.hasOwn(SUBCOMMANDS, first) ? SUBCOMMANDS[first] : choose)(line);
  },
};

function machineBelow({ span }: MagicLine): MachineModel {
  const { text } = span.source;
  // Blanks keep the lines and columns of the cell.
  const json = text.slice(0, span.end).replace(/./g, ' ') + text.slice(span.end);
  try {
    return machineFrom(JSON.parse(json));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof FieldError)) throw error;
    const problem = error instanceof FieldError ? error.message : syntaxProblem(json, error);
    throw new MagicError(
      span,
      `the cell is not a machine: ${problem}`,
      'it takes the JSON of a machine file',
    );
  }
}

export const machineCell: CellMagic = {
  name: '%%machine',
  parameters: '',
  summary: 'Takes the rest of the cell as the JSON of a machine file, and models time on that machine.',
  example: '%%machine\n{ "format": 1, "name": "far", "base": "ethernet", "parameters": { "latency": 0.02 } }',
  words: () => [],
  runsNothing: true,
  takesText: true,
  prepare(line) {
    wordsUpTo(0, line);
    const model = machineBelow(line);
    return ({ session }) => (session.machine.setModel(model), { status: 'ok' });
  },
};
