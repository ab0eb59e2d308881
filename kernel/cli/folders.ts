// Where things go on each platform. Jupyter's rules are those of jupyter_core.paths.
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

export interface Platform {
  readonly name: NodeJS.Platform;
  readonly home: string;
  readonly env: NodeJS.ProcessEnv;
}

const here = (): Platform => ({ name: process.platform, home: homedir(), env: process.env });

function applicationData({ name, home, env }: Platform, application: string): string {
  if (name === 'win32')
    return win32.join(env.LOCALAPPDATA || win32.join(home, 'AppData', 'Local'), application);
  if (name === 'darwin') return posix.join(home, 'Library', 'Application Support', application);
  return posix.join(env.XDG_DATA_HOME || posix.join(home, '.local', 'share'), application);
}

/** The folder that holds the user's `kernels`. */
export function jupyterDataFolder(platform = here()): string {
  const { name, home, env } = platform;
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  const usesPlatformFolders = !/^(no|n|false|off|0|0\.0)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? 'no');
  if (!usesPlatformFolders && name === 'darwin') return posix.join(home, 'Library', 'Jupyter');
  if (!usesPlatformFolders && name === 'win32') {
    if (env.APPDATA) return win32.join(env.APPDATA, 'jupyter');
    return win32.join(env.JUPYTER_CONFIG_DIR || win32.join(home, '.jupyter'), 'data');
  }
  return applicationData(platform, name === 'darwin' || name === 'win32' ? 'Jupyter' : 'jupyter');
}

/** The private Python environment of `spar lab`. */
export function pythonFolder(): string {
  return applicationData(here(), 'spar-kernel/python');
}
