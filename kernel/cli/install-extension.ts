import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../runtime/package-root.ts';
import { FileError } from '../workspace/read-text.ts';

/** Copies the prebuilt JupyterLab extension into one of Jupyter's data folders, over any older one. Returns where. */
export function installExtension(dataFolder: string): string {
  const built = packagePath('dist', 'labextension');
  const { name } = JSON.parse(readFileSync(join(built, 'package.json'), 'utf8')) as { name: string };
  const folder = join(dataFolder, 'labextensions', name);
  try {
    rmSync(folder, { recursive: true, force: true });
    cpSync(built, folder, { recursive: true });
  } catch (cause) {
    throw FileError.from('write', folder, cause);
  }
  return folder;
}
