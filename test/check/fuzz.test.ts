import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { Cells } from './support.ts';

const TOKEN = /"(?:\\.|[^"\n])*"|<\$|\$>|\(\||\|\)|:-|[\w.]*\d[\w.]*|\w+|[-+*/%&|^<>=!]+|\S/g;

const programs = ['spar', 'java'].flatMap((group) => {
  const folder = packagePath('test', 'programs', group);
  return readdirSync(folder)
    .filter((name) => /\.(spar|java)$/.test(name))
    .map((name) =>
      readFileSync(`${folder}/${name}`, 'utf8')
        .split(/^\/\/ cell$/m)[0]
        .replace(/\/\/ .*/g, ''),
    );
});

/** Tokens of a kind mostly replace each other, so that most mutants parse and get as far as the checker. */
const kindOf = (token: string) =>
  /^[\w"]/.test(token) ? 'word' : /^[-+*/%&|^<>=!]+$/.test(token) ? 'operator' : 'mark';

function mutated(text: string, edits: readonly (readonly [number, number])[]): string {
  return edits.reduce((current, [at, from]) => {
    const tokens = [...current.matchAll(TOKEN)];
    const target = tokens[at % tokens.length];
    const peers = tokens.filter(([token]) => kindOf(token) === kindOf(target[0]));
    if (kindOf(target[0]) === 'mark' && from % 8 > 0) return current;
    return (
      current.slice(0, target.index) +
      peers[from % peers.length][0] +
      current.slice(target.index + target[0].length)
    );
  }, text);
}

/** Whether anything that has been reported as wrong, or should have been, is left in a typed tree. */
function hasInvalid(node: unknown, seen: Set<unknown>): boolean {
  if (typeof node !== 'object' || node === null || seen.has(node)) return false;
  seen.add(node);
  const { kind, isLibrary, owner, body, methods, constructors, staticInitializer, type } = node as Record<
    string,
    unknown
  >;
  if (kind === 'invalid' || kind === 'error') return true;
  let children = Object.entries(node).flatMap(([key, child]) =>
    key === 'span' || key === 'declared' ? [] : [child],
  );
  if (kind === 'class') children = isLibrary ? [] : [methods, constructors, staticInitializer];
  else if ('signature' in node) children = (owner as { isLibrary: boolean })?.isLibrary ? [] : [body];
  else if ('isFinal' in node) children = [type];
  return children.some((child) => hasInvalid(child, seen));
}

it('either reports an error or gives a whole typed tree, however a program is damaged', () => {
  const cells = new Cells();
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.nat(programs.length - 1), edits, (k, chosen) => {
    const text = mutated(programs[k], chosen);
    const { program, diagnostics } = cells.check(text);
    expect(
      diagnostics.some(({ severity }) => severity === 'error'),
      text,
    ).toBe(!program);
    expect(hasInvalid(program, new Set()), text).toBe(false);
  });
  const numRuns = Number(process.env.FUZZ_RUNS ?? 1000);
  fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns,
    endOnFailure: true,
    unbiased: true,
  });
}, 3_600_000);
