import type { ArrayType } from '../../../compiler/check/types.ts';
import { typeName } from '../../../compiler/check/types.ts';
import { readElements, readStore } from '../../../runtime/array/read.ts';
import { IndexSet } from '../../../runtime/layout/index-set.ts';
import { MOST_STORES, storesTable, type Stores } from '../../display/stores-table.ts';
import { Outliner } from '../evaluation/outline.ts';
import { snapshotOf } from '../snapshot.ts';
import { PATH, reachArray } from './array-path.ts';
import { type LineMagic, MagicError, wordsOf } from './magic.ts';

export const stores: LineMagic = {
  name: '%stores',
  parameters: 'ARRAY [PROCESSOR …]',
  summary: "Shows the values in each processor's local store, with the shadow around them.",
  example: '%stores A 0 1',
  prepare(line) {
    const [name, ...numbers] = wordsOf(line, /(?:[^\s,[]|\[[^\]]*\]?)+/g);
    if (!name || !new RegExp(`^${PATH}$`, 'u').test(name.text))
      throw new MagicError((name ?? line).span, "expected an array's name");
    const wrong = numbers.find(({ text }) => !/^P?\d+$/.test(text));
    if (wrong) throw new MagicError(wrong.span, `expected the number of a processor, not '${wrong.text}'`);
    if (numbers.length > MOST_STORES)
      throw new MagicError(
        numbers[MOST_STORES].span,
        `%stores shows at most ${MOST_STORES} processors at a time`,
      );
    const chosen = numbers.map(({ text }) => Number(text.replace('P', '')));
    return ({ session, show }) => {
      const { machine, evaluator } = session;
      const { text, type, array } = reachArray(session, name);
      if (array.view)
        throw new MagicError(
          name.span,
          `${text} is a view, and has no stores`,
          'name the array that it is a view of',
        );
      if (array.element.planes.length === 0)
        throw new MagicError(name.span, `${text} is a template, and has no stores`);
      const { count } = machine.processors;
      const absent = chosen.findIndex((processor) => processor >= count);
      if (absent >= 0) throw new MagicError(numbers[absent].span, `the last processor is P${count - 1}`);
      const outliner = new Outliner(evaluator);
      const read: Stores['read'] = (processor, index) => {
        const point = index.map((at) => IndexSet.point(at));
        const [kept, owned] = [readStore(array, processor, point), readElements(array, point)].map((planes) =>
          planes.map((plane) => plane[0]),
        );
        const isCurrent = kept.every((scalar, k) => Object.is(scalar, owned[k]));
        return { text: outliner.line((type as ArrayType).element, kept), isCurrent };
      };
      const snapshot = snapshotOf(machine, text, typeName(type), array);
      show(
        storesTable(
          snapshot,
          { geometry: machine.geometryOf(array), read },
          chosen.length > 0 ? chosen : undefined,
        ),
      );
    };
  },
};
