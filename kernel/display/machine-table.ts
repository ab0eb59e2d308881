/** What `%machine` shows. */
import { ClockSet } from '../../runtime/model/clock-set.ts';
import { CHOICES, PARAMETERS, QUANTITIES, type MachineModel } from '../../runtime/model/machine-model.ts';
import type { Choice, Parameter, Quantity } from '../../runtime/model/machine-model.ts';
import { Messaging } from '../../runtime/model/messaging.ts';
import { Network } from '../../runtime/model/network.ts';
import { formatQuantity, formatSeconds } from '../modelling/units.ts';
import { elide, formatCount, formatShape, oneLine } from './format.ts';
import type { Output } from './output.ts';
import { gapRow, left, right, tableOutput, type Column, type Row, type Table } from './table.ts';

const code = (text: string) => ({ text: oneLine(text, 60), code: true });
const prose = (text = '') => ({ text: oneLine(text, 200), wraps: true });

/** From processor 0 to processor 1, which is half a round trip. */
export function messageSeconds(model: MachineModel, bytes: number): number {
  const clocks = new ClockSet(new Network(model, [{ count: 2 }]), undefined, 0);
  new Messaging(clocks).deliver(0, 1, 1, bytes, { source: '', line: 1, column: 1, text: '' });
  return clocks.now(1);
}

function parameterRow({ parameters, torus }: MachineModel, name: Parameter): Row {
  const { value, basis, note } = parameters[name];
  const { summary } = typeof value === 'number' ? QUANTITIES[name as Quantity] : CHOICES[name as Choice];
  const shown = typeof value === 'number' ? formatQuantity(value, QUANTITIES[name as Quantity].unit) : value;
  const shape = name === 'topology' && torus ? ` of ${formatShape(torus)}` : '';
  return [code(name), shown + shape, basis, prose(summary), prose(note)];
}

function someOf<Item>(items: readonly Item[], columns: Column[], rowOf: (item: Item) => Row): Table {
  return {
    columns,
    rows: elide(items.length, 16, 4).map((k) => (k === null ? gapRow(columns) : rowOf(items[k]))),
  };
}

export function machineTables(model: MachineModel): Output {
  const { name, description, hosts, links, parameters } = model;
  const [short, long] = [10, 10_240].map((bytes) => formatSeconds(messageSeconds(model, bytes)));
  return tableOutput(
    {
      title: [{ ...code(name), bold: true }, { text: description && `: ${oneLine(description, 300)}` }],
      columns: [left('Parameter'), right('Value'), left('Basis'), left('Meaning'), left('Note')],
      rows: PARAMETERS.map((parameter) => parameterRow(model, parameter)),
      notes: [`A message of 10 bytes takes ${short} of modelled time, and one of 10,240 bytes ${long}.`],
    },
    someOf(hosts, [left('Host'), left('Type'), right('Speed'), right('Processors')], (host) => [
      code(host.name),
      code(host.type ?? ''),
      String(host.speed),
      formatCount(host.processors),
    ]),
    someOf(links, [left('Link'), right('Latency'), right('Bandwidth'), left('Sharing')], (link) => [
      code(link.between.join(' – ')),
      formatSeconds(link.latency ?? parameters.latency.value),
      formatQuantity(link.bandwidth ?? parameters.bandwidth.value, 'bytes a second'),
      link.sharing ?? parameters.sharing.value,
    ]),
  );
}

export function presetTable(presets: readonly MachineModel[]): Output {
  return tableOutput({
    columns: [left('Machine'), ...['Operation', '10 bytes', '10,240 bytes'].map(right), left('')],
    rows: presets.map((model) => [
      code(model.name),
      formatSeconds(model.parameters.operation.value),
      ...[10, 10_240].map((bytes) => formatSeconds(messageSeconds(model, bytes))),
      model.description,
    ]),
    notes: ['All are modelled times.'],
  });
}
