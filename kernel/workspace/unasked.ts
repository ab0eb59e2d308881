// What a cell shows without being asked.
import type { Traffic } from '../../runtime/ledger/traffic.ts';
import type { MovedElements } from '../../runtime/moved/record.ts';
import {
  ownershipMap,
  ownershipMaps,
  placementTable,
  trafficMatrix,
  trafficTotal,
  whole,
} from '../display/index.ts';
import type { Shown } from './cell.ts';
import type { Value } from './evaluator.ts';
import { arrayOutput, valueOutput } from './last-value.ts';
import { namedMoves } from './named-moves.ts';
import type { Session } from './session.ts';
import { snapshotOf } from './snapshot.ts';

/** The value of the last expression and, if `withPlacement`, where a distributed array lives. */
export function valueOutputs(
  { machine, evaluator }: Session,
  label: string,
  value: Value,
  withPlacement: boolean,
): Shown[] {
  if (!value.array) return [{ kind: 'result', output: valueOutput(evaluator, label, value) }];
  const { data } = value.array;
  const array = snapshotOf(machine, label, value.type, data);
  if (data.element.name === 'template') {
    return [
      { kind: 'result', output: placementTable(array) },
      { kind: 'display', output: ownershipMap([whole(array)]) },
    ];
  }
  const placement =
    withPlacement && array.placement ? [placementTable(array), ...ownershipMaps([whole(array)])] : [];
  return [
    { kind: 'result', output: arrayOutput(evaluator, array, value) },
    ...placement.map((output) => ({ kind: 'display', output }) as const),
  ];
}

export function trafficOutputs(session: Session, traffic: Traffic, moved: MovedElements): Shown[] {
  return [trafficTotal(traffic), trafficMatrix(traffic, 'bytes', namedMoves(session, moved))].map(
    (output) => ({ kind: 'display', output }),
  );
}
