/**
 * Programs that tests need but the package does not install.
 *
 *     describeWith(['java', 'javac'], 'arithmetic agrees with Java', ({ java, javac }) => { it(…) });
 */
import { describe, it } from 'vitest';
import { findOutside, type Outside } from './find-outside.ts';

export { findOutside, type Outside };

/**
 * A suite that is handed the paths of the programs it needs. If one is missing, the suite is skipped under a name
 * that says which; with CI=true it fails.
 */
export function describeWith<Name extends Outside>(
  needs: readonly Name[],
  title: string,
  suite: (paths: Record<Name, string>) => void,
): void {
  const paths = needs.map((name) => [name, findOutside(name)] as const);
  const missing = paths.filter(([, path]) => !path).map(([name]) => name);
  if (missing.length === 0) {
    describe(title, () => suite(Object.fromEntries(paths) as Record<Name, string>));
    return;
  }
  const reason = `${title}: ${missing.join(' and ')} not found (.ci/run installs what the tests need)`;
  const isRequired = process.env.CI === 'true';
  if (!isRequired) console.warn(`Skipped ${reason}`);
  it.runIf(isRequired)(reason, () => {
    throw new Error(reason);
  });
}
