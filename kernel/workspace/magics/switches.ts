// The magics that change a setting. With no argument, each shows it.
import { PlacementError } from '../../../runtime/layout/processors.ts';
import type { Machine } from '../../../runtime/machine.ts';
import { MODES, OPTIMISATIONS, type Mode, type Optimisation } from '../../../runtime/settings.ts';
import { formatShape, plural } from '../../display/format.ts';
import type { Output } from '../../display/output.ts';
import { left, tableOutput } from '../../display/table.ts';
import { parseProcessorShape } from '../processor-shape.ts';
import { alternatives, MagicError, oneOf, textOutput, wordsUpTo, type LineMagic } from './magic.ts';

const ON_OFF = ['on', 'off'] as const;
const OPTIMISATION_NAMES = Object.keys(OPTIMISATIONS) as Optimisation[];
const MODE_NAMES = Object.keys(MODES) as Mode[];

export const processors: LineMagic = {
  name: '%processors',
  parameters: '[COUNT|GRID]',
  summary: 'Sets the processors. Live arrays keep their values, and are laid out anew.',
  example: '%processors 2x4',
  words: () => [],
  prepare({ argument, argumentSpan }) {
    if (!argument) {
      return ({ session, show }) => {
        const { count, shape } = session.machine.processors;
        show(textOutput(plural(count, 'processor') + (shape.length > 1 ? `, as ${formatShape(shape)}` : '')));
      };
    }
    try {
      const shape = parseProcessorShape(argument);
      return ({ session }) => session.machine.setProcessors(shape);
    } catch (error) {
      throw error instanceof PlacementError ? new MagicError(argumentSpan, error.message) : error;
    }
  },
};

function optimisationTables({ settings }: Machine): Output {
  const code = (text: string) => ({ text, code: true });
  return tableOutput(
    {
      columns: ['Optimisation', 'State', 'What it does'].map(left),
      rows: OPTIMISATION_NAMES.map((name) => [
        code(name),
        settings.isOn(name) ? 'on' : 'off',
        OPTIMISATIONS[name],
      ]),
    },
    {
      columns: ['Mode', 'Value', 'Choices', 'What it chooses'].map(left),
      rows: MODE_NAMES.map((mode) => [
        code(mode),
        settings.modes[mode],
        MODES[mode].values.join(', '),
        MODES[mode].summary,
      ]),
    },
  );
}

const isMode = (name: string): name is Mode => Object.hasOwn(MODES, name);
const valuesOf = (name: string): readonly string[] => (isMode(name) ? MODES[name].values : ON_OFF);

export const opt: LineMagic = {
  name: '%opt',
  parameters: '[NAME|all on|off] [MODE VALUE]',
  summary: 'Switches an optimisation, chooses a mode, or lists them. All optimisations start on.',
  example: '%opt owner-selection off',
  words([chosen, value]) {
    if (!chosen) return [...OPTIMISATION_NAMES, 'all', ...MODE_NAMES];
    return value ? [] : valuesOf(chosen);
  },
  prepare(line) {
    const [first, second] = wordsUpTo(2, line);
    if (!first) return ({ session, show }) => show(optimisationTables(session.machine));
    const chosen = oneOf(first, [...OPTIMISATION_NAMES, 'all', ...MODE_NAMES]);
    const values = valuesOf(chosen);
    if (!second) throw new MagicError(first.span, `expected ${alternatives(values)} after ${chosen}`);
    const value = oneOf(second, values);
    if (isMode(chosen))
      return ({ session }) => void Object.assign(session.machine.settings.modes, { [chosen]: value });
    return ({ session }) => {
      const { disabled } = session.machine.settings;
      for (const name of chosen === 'all' ? OPTIMISATION_NAMES : [chosen]) {
        if (value === 'on') disabled.delete(name);
        else disabled.add(name);
      }
    };
  },
};

export const auto: LineMagic = {
  name: '%auto',
  parameters: '[on|off]',
  summary: 'Chooses whether placements and traffic are shown unasked.',
  example: '%auto off',
  words: () => ON_OFF,
  prepare(line) {
    const [word] = wordsUpTo(1, line);
    if (!word)
      return ({ session, show }) => show(textOutput(`Unasked outputs are ${session.auto ? 'on' : 'off'}.`));
    const isOn = oneOf(word, ON_OFF) === 'on';
    return ({ session }) => void (session.auto = isOn);
  },
};
