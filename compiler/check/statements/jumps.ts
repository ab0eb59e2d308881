/** `break`, `continue` and `return`, and what they can reach. */
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { evaluate } from '../expressions/build.ts';
import { checkAs, checkExpression } from '../expressions/expression.ts';
import { placeNewArrays } from '../pragmas/apply.ts';
import type { Label, Statement } from '../typed.ts';
import { ERROR, typeName, VOID } from '../types.ts';
import { didYouMean } from '../wording.ts';

/**
 * Whether control can get to the point being checked. It is `unknown` after an error, and after code that only
 * some instances of a template have: neither unreachable code nor a missing return is reported then.
 */
export type Reach = 'alive' | 'dead' | 'unknown';

export function either(one: Reach, other: Reach): Reach {
  return one === other ? one : one === 'alive' || other === 'alive' ? 'alive' : 'unknown';
}

export interface JumpTarget {
  readonly kind: 'block' | 'loop' | 'switch';
  /** The labels written before it. */
  readonly names: readonly string[];
  readonly label: Label;
  /** The keyword of a parallel construct, which no jump may leave. */
  readonly parallel?: string;
  /** In an unrolled loop: the block that `continue` leaves. */
  readonly iteration?: Label;
}

export interface TakenJump {
  readonly kind: syntax.Jump['kind'];
  readonly target: JumpTarget;
}

export function jumpTarget(
  kind: JumpTarget['kind'],
  names: readonly string[],
  parallel?: string,
): JumpTarget {
  return { kind, names, label: { name: names[0] ?? kind }, parallel };
}

/** Checks the code inside a target, and tells whether any of it jumps there. */
export function within<T>(
  code: Code,
  target: JumpTarget,
  check: () => T,
): { result: T; breaks: boolean; continues: boolean } {
  const firstJump = code.jumps.length;
  code.targets.push(target);
  const result = check();
  code.targets.pop();
  const taken = code.jumps.slice(firstJump).filter((jump) => jump.target === target);
  return {
    result,
    breaks: taken.some(({ kind }) => kind === 'break'),
    continues: taken.some(({ kind }) => kind === 'continue'),
  };
}

function reject(code: Code, node: syntax.Node, message: string, hint?: string): Statement {
  code.reach = 'unknown';
  return evaluate(code.error(node.span, message, hint));
}

function rejectLeaving(code: Code, node: syntax.Jump | syntax.Return, { parallel }: JumpTarget): Statement {
  const parts = parallel === 'each' ? 'statements' : 'iterations';
  const hint = `its ${parts} run in no fixed order${parallel === 'each' ? '' : '; a for loop can be left'}`;
  return reject(code, node, `${node.kind} cannot leave ${parallel}`, hint);
}

export function checkJump(code: Code, node: syntax.Jump): Statement {
  const { kind, label, span } = node;
  const position = code.targets.findLastIndex((target) =>
    label
      ? target.names.includes(label.text)
      : target.kind === 'loop' || (kind === 'break' && target.kind === 'switch'),
  );
  const target = code.targets[position];
  if (!target) {
    if (!label)
      return reject(code, node, `${kind} is outside any ${kind === 'break' ? 'loop or switch' : 'loop'}`);
    return reject(
      code,
      label,
      `unknown label '${label.text}'`,
      didYouMean(
        label.text,
        code.targets.flatMap(({ names }) => names),
      ),
    );
  }
  if (kind === 'continue' && target.kind !== 'loop')
    return reject(code, node, `'${label!.text}' does not label a loop`);
  const barrier = code.targets
    .slice(kind === 'break' ? position : position + 1)
    .findLast(({ parallel }) => parallel);
  if (barrier) return rejectLeaving(code, node, barrier);
  code.jumps.push({ kind, target });
  code.reach = 'dead';
  return kind === 'continue' && target.iteration
    ? { kind: 'break', label: target.iteration, span }
    : { kind, label: target.label, span };
}

export function checkReturn(code: Code, node: syntax.Return): Statement {
  const { method, resultPlacement } = code;
  const { span } = node;
  if (!method) return reject(code, node, 'return is outside any method');
  const barrier = code.targets.findLast(({ parallel }) => parallel);
  if (barrier) return rejectLeaving(code, node, barrier);
  const { result, display } = method;
  if (node.value && result === VOID) {
    checkExpression(code, node.value);
    return reject(
      code,
      node.value,
      `${display} ${method.isConstructor ? 'is a constructor' : 'is void'}, so it returns no value`,
    );
  }
  if (!node.value && result !== VOID && result !== ERROR)
    return reject(code, node, `${display} must return ${typeName(result)}`);
  const value = node.value && checkAs(code, node.value, result);
  code.reach = 'dead';
  return {
    kind: 'return',
    value: value && resultPlacement ? placeNewArrays(value, resultPlacement) : value,
    span,
  };
}
