/** Texts that are equal for equal pieces of IR, wherever they stand in the source. */
import type { Expression } from '../ir/ir.ts';

const identities = new WeakMap<object, number>();
let identitiesGiven = 0;

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, identitiesGiven++);
  return identities.get(value)!;
}

const IGNORED = new Set(['span', 'continued', 'hasOperands']);

function serialise(root: unknown, numberOf: (named: object) => number, ignored?: string): string {
  return JSON.stringify(root, (key, value: unknown) => {
    if (IGNORED.has(key) || key === ignored || (key === 'operand' && typeof value === 'boolean'))
      return undefined;
    if (typeof value === 'bigint' || typeof value === 'number')
      return Object.is(value, -0) ? '-0' : `${value}`;
    if (typeof value !== 'object' || value === null) return value;
    if ('storage' in value || key === 'label')
      return `${numberOf(value)} ${'type' in value ? value.type : ''}`;
    return 'definition' in value || 'supertypes' in value ? identityOf(value) : value;
  });
}

/** Variables are told apart by identity. */
export function keyOf(node: Expression | readonly Expression[]): string {
  return serialise(node, identityOf, 'operations');
}

/** Variables are numbered as they appear, so that two compilations of one text agree. */
export function signatureOf(root: unknown): string {
  const numbers = new Map<object, number>();
  return serialise(root, (named) => numbers.get(named) ?? numbers.set(named, numbers.size).size - 1);
}
