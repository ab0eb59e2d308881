import { packagePath } from '../../runtime/package-root.ts';

/** What a notebook's metadata says of the kernel. */
export const KERNEL_IDENTITY = { name: 'spar', display_name: 'Spar', language: 'spar' };

/** Sizes V8's background threads to the cores. Its usual four take a small machine's time from the cell. */
const FITTED_POOL = '--v8-pool-size=0';

/** Node is named by its path, since Jupyter may have been started with another PATH. */
export function kernelCommand(connectionFile: string): string[] {
  return [process.execPath, FITTED_POOL, packagePath('dist', 'spar.js'), 'kernel', connectionFile];
}
