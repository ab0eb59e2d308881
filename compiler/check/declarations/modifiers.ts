import type { Modifier, ModifierName } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import type { Access } from '../symbols.ts';

interface Modified {
  readonly modifiers: readonly Modifier[];
}

export const ACCESS = ['public', 'protected', 'private'] as const;

type Conflicts = readonly (readonly [ModifierName, readonly ModifierName[]])[];

const CONFLICTS: Conflicts = [
  ['public', ['protected', 'private']],
  ['protected', ['private']],
  ['final', ['abstract', 'volatile']],
];
export const METHOD_CONFLICTS: Conflicts = [
  ...CONFLICTS,
  ['abstract', ['private', 'static', 'native', 'synchronized', 'strictfp', 'inline']],
  ['native', ['strictfp', 'inline']],
];

export function has({ modifiers }: Modified, name: ModifierName): boolean {
  return modifiers.some((modifier) => modifier.name === name);
}

export function accessOf(declaration: Modified, isInInterface: boolean): Access {
  return ACCESS.find((name) => has(declaration, name)) ?? (isInInterface ? 'public' : 'package');
}

/** `what` names the declaration, with its article. */
export function checkModifiers(
  code: Code,
  { modifiers }: Modified,
  what: string,
  allowed: readonly ModifierName[],
  conflicts = CONFLICTS,
): void {
  for (const { name, span } of modifiers) {
    if (!allowed.includes(name)) return void code.error(span, `${what} cannot be ${name}`);
  }
  for (const [one, others] of modifiers.length > 1 ? conflicts : []) {
    const other = has({ modifiers }, one) && modifiers.find(({ name }) => others.includes(name));
    if (other) return void code.error(other.span, `${what} cannot be both ${one} and ${other.name}`);
  }
}
