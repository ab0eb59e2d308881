// Apart from outside.ts, so that the benchmark can use it without loading vitest.
import which from 'which';
import { packagePath } from '../../runtime/package-root.ts';

const onPath = (...names: (string | undefined)[]) =>
  names.map((name) => name && which.sync(name, { nothrow: true })).find(Boolean) || undefined;

const inEnvironment = (name: string) =>
  onPath(packagePath('.venv', process.platform === 'win32' ? 'Scripts' : 'bin', name));

const FINDERS = {
  cc: () => onPath(process.env.CC, 'cc', 'gcc', 'clang'),
  java: () => onPath('java'),
  javac: () => onPath('javac'),
  mpiexec: () => onPath('mpiexec'),
  mpicc: () => onPath('mpicc'),
  ip: () => onPath('ip', '/usr/sbin/ip'),
  unshare: () => onPath('unshare'),
  nsenter: () => onPath('nsenter'),
  chromium: () => onPath(process.env.CHROMIUM, 'chromium', 'chromium-browser', 'google-chrome'),
  /** The interpreter of .venv, which has the packages that .ci/run lists. */
  python: () => inEnvironment('python'),
  'jupyter-lab': () => inEnvironment('jupyter-lab'),
};

export type Outside = keyof typeof FINDERS;

/** The absolute path of a program, if it is installed. */
export function findOutside(name: Outside): string | undefined {
  return FINDERS[name]();
}
