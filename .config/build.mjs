// Bundling keeps start-up short: Node loads a few files instead of several hundred.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildLabExtension } from './labextension.mjs';

/** A kernel needs these at every start, and only a small part of each. */
const BUNDLED = ['uuid', 'zod'];
const { dependencies, name, version } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    spar: 'kernel/cli/main.ts',
    rank: 'kernel/ranks/main.ts',
    worker: 'kernel/workspace/worker.ts',
    'painter-worker': 'kernel/workspace/painter-worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  sourcemap: 'linked',
  logLevel: 'warning',
});
await buildLabExtension({ name, version });
