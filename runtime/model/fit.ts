import { sum } from '../layout/integer.ts';
import { assumed, derived, measured, withDefaults, type MachineModel } from './machine-model.ts';

/** Half a round trip. */
export interface PingPong {
  readonly bytes: number;
  readonly seconds: number;
}

export interface Measurements {
  readonly name: string;
  readonly pingPong: readonly PingPong[];
  readonly operationSeconds?: number;
  /** Between two processors. */
  readonly barrierSeconds?: number;
}

/** Measurements through which no machine's line goes. */
export class FitError extends Error {}

/**
 * The line `fixed + perByte * bytes` with the least squared relative error. Absolute errors would let the longest
 * message decide the cost of the shortest.
 */
export function fitLine(points: readonly PingPong[]): { fixed: number; perByte: number } {
  if (new Set(points.map(({ bytes }) => bytes)).size < 2)
    throw new FitError('a fit needs times for at least two sizes of message');
  if (!points.every(({ seconds }) => seconds > 0)) throw new FitError('each time must be more than 0');
  const total = (term: (point: PingPong) => number) =>
    sum(points.map((point) => term(point) / (point.seconds * point.seconds)));
  const [x, y] = [total(({ bytes }) => bytes), total(({ seconds }) => seconds)].map(
    (t) => t / total(() => 1),
  );
  const perByte =
    total(({ bytes, seconds }) => (bytes - x) * (seconds - y)) /
    total(({ bytes }) => (bytes - x) * (bytes - x));
  if (!(perByte > 0 && perByte < Infinity))
    throw new FitError('the times do not grow with the size, so they give no bandwidth');
  if (y >= perByte * x) return { fixed: y - perByte * x, perByte };
  const slope = total(({ bytes, seconds }) => bytes * seconds) / total(({ bytes }) => bytes * bytes);
  return { fixed: 0, perByte: slope };
}

/** What the measurements do not tell, the speed of operations and disks, is taken from `base`. */
export function fitMachine(
  { name, pingPong, operationSeconds, barrierSeconds }: Measurements,
  base: MachineModel,
): MachineModel {
  const { fixed, perByte } = fitLine(pingPong);
  const source = `a line through ${pingPong.length} half round trips`;
  const overhead = derived(fixed / 2, `half of the fixed part of ${source}`);
  const borrowed = (parameter: 'operation' | 'diskLatency' | 'diskBandwidth') =>
    assumed(base.parameters[parameter].value, `as on ${base.name}`);
  const parameters = withDefaults({
    operation: operationSeconds === undefined ? borrowed('operation') : measured(operationSeconds),
    sendOverhead: overhead,
    receiveOverhead: overhead,
    latency: assumed(0, 'it is part of the overheads'),
    bandwidth: derived(1 / perByte, `the slope of ${source}`),
    barrierPerLevel:
      barrierSeconds === undefined ? assumed(fixed, 'an empty message') : measured(barrierSeconds),
    diskLatency: borrowed('diskLatency'),
    diskBandwidth: borrowed('diskBandwidth'),
  });
  return { name, description: 'Fitted to ping-pong measurements.', parameters, hosts: [], links: [] };
}
