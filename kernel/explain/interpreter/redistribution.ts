/** `redistribute`, on arrays that have no storage. */
import { siteOf } from '../../../compiler/emit/js/sites.ts';
import type { MoveRequest } from '../../../compiler/ir/ir.ts';
import { memoize } from '../../../compiler/memoize.ts';
import type { Layout } from '../../../runtime/layout/layout.ts';
import { redistribute, type Request } from '../../../runtime/schedule/redistribution.ts';
import type { Holder, Memory } from '../state/memory.ts';
import type { Phantom } from '../state/phantom.ts';
import { Unfollowable, Unknown, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import { compileDataPlacement } from './placements.ts';
import type { Evaluate, Scope } from './scope.ts';

const STEPS_PER_PAIR = 60;

/**
 * Shows an array's moves to the logs, so that a loop which ends with the layouts that it began with can be summed
 * up. A move can be neither forgotten nor taken back.
 */
class Whereabouts implements Holder {
  readonly born: number;
  private readonly keys: string[] = [];
  private present = 0;
  private isMoving = false;

  constructor(array: Phantom) {
    this.born = array.born;
  }

  get(): Value {
    return this.present;
  }

  put(_: unknown, value: Value): void {
    if (this.isMoving) this.present = value as number;
    if (value === this.present) return;
    const cause = { value: '', origin: 'a redistribution that a prediction cannot take back' };
    throw new Unfollowable(value instanceof Unknown ? value.cause : cause);
  }

  move(memory: Memory, from: Layout, to: Layout): void {
    [this.present, this.isMoving] = [this.numberOf(from), true];
    memory.write(this, undefined, this.numberOf(to));
    this.isMoving = false;
  }

  private numberOf({ key }: Layout): number {
    return this.keys.includes(key) ? this.keys.indexOf(key) : this.keys.push(key) - 1;
  }
}

const whereaboutsOf = memoize((array: Phantom) => new Whereabouts(array));

export function compileMoveRequest(scope: Scope, node: MoveRequest): Evaluate {
  const { name, isPreview, span } = node;
  const [evaluate, placementOf] = [scope.expression(node.array), compileDataPlacement(scope, node.placement)];
  const site = siteOf(span);
  return (frame) => {
    const array = evaluate(frame) as Phantom | Unknown | null;
    if (array instanceof Unknown) return array;
    const placement = array && placementOf(frame, array.shape);
    return placement instanceof Unknown ? placement : { array, name, placement, site, isPreview };
  };
}

export function followRedistribution(interpreter: Interpreter, [request, ...others]: readonly Value[]): void {
  const { model, memory } = interpreter;
  const unseen = others.find((other) => other instanceof Unknown && !other.isInert && model.anchors.isInUse);
  const unknown = [request, memory.doubt(), unseen].find((value) => value instanceof Unknown);
  if (unknown) throw new Unfollowable(unknown.cause);
  const neighbours = others.filter((other) => !(other instanceof Unknown)) as (Phantom | null)[];
  redistribute(model, request as Request, neighbours, (moves) => {
    interpreter.steps += STEPS_PER_PAIR * moves.length * model.processors.count ** 2;
    for (const { array, from, to } of moves)
      whereaboutsOf(array as Phantom).move(memory, from.layout, to.layout);
  });
}
