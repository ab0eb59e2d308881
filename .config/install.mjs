// Installs the dependencies when they are missing or stale, so that each npm script works right after a clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});

// npm writes this list when an installation is complete. Optional packages are mostly those of other platforms.
const installed = packagesIn('node_modules/.package-lock.json');
const isStale = Object.entries(packagesIn('package-lock.json')).some(
  ([path, { version, optional }]) => path !== '' && !optional && installed[path]?.version !== version,
);

if (isStale) {
  console.error('Installing the dependencies.');
  // On Windows npm is a batch file, which needs a shell. It inherits the options of the npm that called us.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --no-dry-run --loglevel=error', {
    stdio: ['ignore', process.stderr, process.stderr],
    shell: true,
  });
  process.exitCode = status ?? 1;
}
