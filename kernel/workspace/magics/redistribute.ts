import { pollStop } from '../../../runtime/fault.ts';
import { inheritedLayout } from '../../../runtime/layout/view-layout.ts';
import { Tally } from '../../../runtime/ledger/tally.ts';
import type { Traffic } from '../../../runtime/ledger/traffic.ts';
import type { Move, Position, Redistribution } from '../../../runtime/schedule/redistribution.ts';
import { ownershipMap, trafficMatrix, whole } from '../../display/index.ts';
import { sentence } from '../../display/table.ts';
import { volumeText } from '../../display/traffic-tables.ts';
import type { Session } from '../session.ts';
import { snapshotAt } from '../snapshot.ts';
import type { LineMagic } from './magic.ts';

const MOST_DRAWN = 3;

function trafficOf({ phase }: Redistribution, processors: number): Traffic {
  const tally = new Tally();
  tally.includeProcessors(processors);
  tally.add(phase, 1);
  return tally.traffic();
}

/** The variables that hold the arrays. That of the first is `name`. */
function named({ evaluator, machine }: Session, moves: readonly Move[], name: string) {
  const variables = [...evaluator.variables()];
  const first = evaluator.variables().get(name);
  const map = first?.array?.data.view?.map;
  return moves.flatMap((move, k) => {
    if (k === 0 && map) {
      const [from, to] = [move.from, move.to].map(({ placement, layout }) => ({
        placement,
        layout: inheritedLayout(layout, map, () => pollStop(machine.host.stop)),
      }));
      return [{ ...move, from, to, name, type: first.type }];
    }
    const holders = variables.filter(([, { array }]) => array?.data === move.array);
    const [found] = k === 0 ? holders.filter(([holder]) => holder === name) : holders;
    return found ? [{ ...move, name: found[0], type: found[1].type }] : [];
  });
}

/** The compiler has turned the line into a statement, which has just run. The action only shows what that did. */
export const redistribute: LineMagic = {
  name: '%redistribute',
  parameters: '[--preview] ARRAY PLACEMENT',
  summary:
    'Moves a live array or template, with all that is aligned with it, as traffic. A preview only gives the cost.',
  example: '%redistribute A (lambda (i) P[(cyclic i)])',
  prepare({ pragmas, isPreview }) {
    return (context) => {
      const { session, show } = context;
      const { machine } = session;
      const done = machine.lastRedistribution!;
      const name = pragmas![0].name.text;
      const [moves, traffic] = [named(session, done.moves, name), trafficOf(done, machine.processors.count)];
      const along = moves.slice(1).map((move) => move.name);
      const cost = traffic.messages > 0 ? volumeText(traffic) : 'nothing';
      show(
        sentence(
          'Redistributing ',
          { text: name, code: true },
          ...(along.length > 0 ? [', and with it ', { text: along.join(', '), code: true }, ','] : []),
          isPreview ? ' would move ' : ' moved ',
          { text: cost, bold: true },
          '.',
        ),
      );
      if (!isPreview && !session.auto) return;
      const [before, after] = isPreview ? ['now', 'proposed'] : ['before', 'after'];
      for (const { name, type, array, from, to } of moves.slice(0, MOST_DRAWN)) {
        const panel = (at: Position, remark: string) =>
          whole({ ...snapshotAt(name, type, array, at), remark });
        show(ownershipMap([panel(from, before), panel(to, after)]));
      }
      if (isPreview && traffic.messages > 0) show(trafficMatrix(traffic));
    };
  },
};
