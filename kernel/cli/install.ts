import { join, resolve } from 'node:path';
import { PROTOCOL_VERSION } from '../protocol/wire.ts';
import { jupyterDataFolder } from './folders.ts';
import { installExtension } from './install-extension.ts';
import { KERNEL_IDENTITY, kernelCommand } from './kernelspec.ts';
import { pythonPrefix } from './python.ts';
import { say, UsageError } from './usage.ts';
import { writeFile } from '../workspace/write-file.ts';

export interface InstallOptions {
  readonly sysPrefix?: boolean;
  readonly prefix?: string;
}

function dataFolder({ sysPrefix, prefix }: InstallOptions): string {
  const root = sysPrefix ? pythonPrefix() : prefix;
  if (sysPrefix && !root)
    throw new UsageError('--sys-prefix needs a Python on PATH; use --user or --prefix DIR');
  return root === undefined ? jupyterDataFolder() : resolve(root, 'share', 'jupyter');
}

/** `spar install`. */
export function install(options: InstallOptions): void {
  const { name, ...identity } = KERNEL_IDENTITY;
  const data = dataFolder(options);
  const folder = join(data, 'kernels', name);
  const spec = {
    argv: kernelCommand('{connection_file}'),
    ...identity,
    // A signal would also reach the C compiler, and Windows has none.
    interrupt_mode: 'message',
    kernel_protocol_version: PROTOCOL_VERSION,
    metadata: { debugger: false },
  };
  writeFile(join(folder, 'kernel.json'), `${JSON.stringify(spec, null, 2)}\n`);
  say(`Registered the kernel ${name} in ${folder}`);
  say(`Installed its JupyterLab extension in ${installExtension(data)}`);
}
