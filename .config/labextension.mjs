// Builds dist/labextension, in the layout that JupyterLab expects of a prebuilt extension.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/labextension';

export async function buildLabExtension({ name, version }) {
  const { metafile } = await build({
    entryPoints: { remoteEntry: 'kernel/labextension/entry.ts' },
    outdir: `${FOLDER}/static`,
    // Browsers are told to keep an extension's files for good.
    entryNames: '[name].[hash]',
    bundle: true,
    format: 'iife',
    target: 'es2022',
    define: { EXTENSION_NAME: JSON.stringify(name) },
    metafile: true,
    logLevel: 'warning',
  });
  const load = `static/${basename(Object.keys(metafile.outputs)[0])}`;
  const manifest = {
    name,
    version,
    description: 'Spar highlighting for JupyterLab',
    jupyterlab: { extension: true, _build: { load, extension: './extension' } },
  };
  writeFileSync(`${FOLDER}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
}
