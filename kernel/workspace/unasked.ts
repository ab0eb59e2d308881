// What a cell shows without being asked.
import type { Traffic } from '../../runtime/ledger/traffic.ts';
import { plural } from '../display/format.ts';
import {
  ownershipMap,
  ownershipMaps,
  placementTable,
  trafficMatrix,
  trafficTotal,
  valuesTable,
  whole,
} from '../display/index.ts';
import type { Shown } from './cell.ts';
import type { Value } from './evaluator.ts';
import { textOutput } from './magics/magic.ts';
import type { Session } from './session.ts';
import { snapshotOf } from './snapshot.ts';

/** A longer value would only bring the browser down. */
const LONGEST_VALUE = 100_000;

function shortened(text: string): string {
  if (text.length <= LONGEST_VALUE) return text;
  const head = text.slice(0, LONGEST_VALUE).replace(/\p{Cs}$/u, '');
  return `${head}\n… and ${plural(text.length - head.length, 'more character')}`;
}

/** The value of the last expression and, if `withPlacement`, where a distributed array lives. */
export function valueOutputs(
  { machine }: Session,
  label: string,
  value: Value,
  withPlacement: boolean,
): Shown[] {
  if (!value.array) return [{ kind: 'result', output: textOutput(shortened(value.text())) }];
  const { data, textAt } = value.array;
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
    { kind: 'result', output: valuesTable(array, textAt) },
    ...placement.map((output) => ({ kind: 'display', output }) as const),
  ];
}

export function trafficOutputs(traffic: Traffic): Shown[] {
  return [trafficTotal(traffic), trafficMatrix(traffic)].map((output) => ({ kind: 'display', output }));
}
