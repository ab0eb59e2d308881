import { packagePath } from '../../runtime/package-root.ts';

/** What a notebook's metadata says of the kernel. */
export const KERNEL_IDENTITY = { name: 'spar', display_name: 'Spar', language: 'spar' };

/** Node is named by its path, since Jupyter may have been started with another PATH. */
export function kernelCommand(connectionFile: string): string[] {
  return [process.execPath, packagePath('dist', 'spar.js'), 'kernel', connectionFile];
}
