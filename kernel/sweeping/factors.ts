/** What a sweep varies. Each factor has levels, and a point takes one level of each. */
import type { Edit } from '../../compiler/driver.ts';
import { PlacementError } from '../../runtime/layout/processors.ts';
import { MODES, OPTIMISATIONS, type Mode, type Optimisation, type Settings } from '../../runtime/settings.ts';
import type { Machine } from '../../runtime/machine.ts';
import { findMachine } from '../modelling/machine-file.ts';
import { machineChange } from '../workspace/magics/machine.ts';
import { alternatives, didYouMean, type Word } from '../workspace/magics/magic.ts';
import { parseSize } from '../workspace/size.ts';
import { parseProcessorShape } from '../workspace/processor-shape.ts';
import { FileError } from '../workspace/read-text.ts';
import { fieldError, unquoted, type Field } from './fields.ts';

export interface Level {
  readonly label: string;
  readonly processors?: readonly number[];
  readonly edit?: Edit;
  configure?(machine: Machine): void;
}

export interface Factor {
  readonly name: string;
  readonly kind: 'variable' | 'case' | 'machine' | 'switch' | 'processors';
  readonly levels: readonly Level[];
  /** Matches the line magics that would undo it. */
  readonly undoneBy?: RegExp;
}

const OPTIMISATION_NAMES = Object.keys(OPTIMISATIONS) as Optimisation[];

function choice<Choice extends string>(name: Word, value: Word, choices: readonly Choice[]): Choice {
  if (choices.includes(value.text as Choice)) return value.text as Choice;
  const problem = `expected ${alternatives(choices)}, not '${value.text}'`;
  throw fieldError(name, value, problem, didYouMean(value.text, choices));
}

function turn({ disabled }: Settings, names: readonly Optimisation[], isOn: boolean): void {
  for (const name of names) disabled[isOn ? 'delete' : 'add'](name);
}

function processors({ name, values }: Field): Factor {
  const levels = values.map((value) => {
    try {
      const shape = parseProcessorShape(value.text);
      return { label: shape.join('x'), processors: shape };
    } catch (error) {
      throw error instanceof PlacementError ? fieldError(name, value, error.message) : error;
    }
  });
  return { name: name.text, kind: 'processors', levels, undoneBy: /^processors ./ };
}

/** Each value is what `%machine` would be given. One with fields stands in quotes, and `name=` labels it. */
function machine({ name, values }: Field): Factor {
  const levels = values.map((value): Level => {
    const [label, { span }] = [unquoted(value), value];
    try {
      if (label.includes('=')) {
        const argumentSpan = { ...span, start: span.start + 1, end: span.end - 1 };
        const changed = machineChange({ name: 'machine', argument: label, span, argumentSpan });
        const called = /(?:^|\s)name=(\S+)/.exec(label)?.[1];
        return { label: called ?? label, configure: (copy) => copy.setModel(changed(copy.settings.model)) };
      }
      const model = findMachine(label);
      return { label, configure: (copy) => copy.setModel(model) };
    } catch (error) {
      throw error instanceof FileError ? fieldError(name, value, error.message) : error;
    }
  });
  // A line with only fields changes each of the machines.
  return { name: name.text, kind: 'machine', levels, undoneBy: /^machine [^\s=]+(\s|$)/ };
}

function memory({ name, values }: Field): Factor {
  const levels = values.map((value): Level => {
    const bytes = parseSize(value.text);
    if (bytes === undefined && value.text !== 'unlimited')
      throw fieldError(name, value, `expected a size such as 64kB, or unlimited, not '${value.text}'`);
    return { label: value.text, configure: ({ settings }) => void (settings.memory = bytes) };
  });
  return { name: name.text, kind: 'switch', levels, undoneBy: /^memory ./ };
}

function mode({ name, values }: Field): Factor {
  const levels = values.map((value): Level => {
    const label = choice(name, value, MODES[name.text as Mode].values);
    return { label, configure: ({ settings }) => void Object.assign(settings.modes, { [name.text]: label }) };
  });
  return { name: name.text, kind: 'switch', levels, undoneBy: new RegExp(`^opt ${name.text}\\b`) };
}

function optimisation({ name, values }: Field): Factor {
  const levels = values.map((value): Level => {
    const label = choice(name, value, ['on', 'off']);
    return {
      label,
      configure: ({ settings }) => turn(settings, [name.text as Optimisation], label === 'on'),
    };
  });
  return { name: name.text, kind: 'switch', levels, undoneBy: new RegExp(`^opt (all|${name.text})\\b`) };
}

/** `none,+aggregation,+reuse,all`: a sign changes one switch of the level before. */
function ladder({ name, values }: Field): Factor {
  const levels: Level[] = [];
  for (const value of values) {
    const [sign, rest, below] = [value.text[0], value.text.slice(1), levels.at(-1)];
    if (sign === '+' || sign === '-') {
      const changed = choice(name, { ...value, text: rest }, OPTIMISATION_NAMES);
      levels.push({
        label: `${sign === '+' ? 'with' : 'without'} ${changed}`,
        configure: (machine) => (below?.configure!(machine), turn(machine.settings, [changed], sign === '+')),
      });
    } else if (value.text === 'all' || value.text === 'none') {
      const label = value.text;
      levels.push({
        label,
        configure: ({ settings }) => turn(settings, OPTIMISATION_NAMES, label === 'all'),
      });
    } else throw fieldError(name, value, `expected all, none, +NAME or -NAME, not '${value.text}'`);
  }
  const undoneBy = new RegExp(`^opt (all|${OPTIMISATION_NAMES.join('|')})\\b`);
  return { name: name.text, kind: 'switch', levels, undoneBy };
}

/** The readers of the fields that are not variables of the program. */
export const SETTING_FACTORS: ReadonlyMap<string, (field: Field) => Factor> = new Map([
  ['processors', processors],
  ['machine', machine],
  ['memory', memory],
  ['opt', ladder],
  ...Object.keys(MODES).map((name) => [name, mode] as const),
  ...OPTIMISATION_NAMES.map((name) => [name, optimisation] as const),
]);
