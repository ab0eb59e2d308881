/** A private JupyterLab on loopback, and a Chromium to drive it. */
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { KERNEL_IDENTITY } from '../../kernel/cli/kernelspec.ts';
import { notebook, SPAR } from '../support/command.ts';

export type Theme = 'Light' | 'Dark';

const SETTINGS = {
  '@jupyterlab/apputils-extension:themes': {
    'adaptive-theme': true,
    'preferred-light-theme': 'JupyterLab Light',
    'preferred-dark-theme': 'JupyterLab Dark',
  },
  '@jupyterlab/apputils-extension:notification': { fetchNews: 'false', checkForUpdates: false },
  // Otherwise cells outside the window are not drawn.
  '@jupyterlab/notebook-extension:tracker': { windowingMode: 'none' },
};

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = '';
    server.stderr!.on('data', (chunk: Buffer) => {
      const address = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec((log += chunk.toString()));
      if (address) resolve(address[0]);
    });
    server.once('error', reject);
    server.once('exit', () => reject(new Error(`JupyterLab did not start:\n${log}`)));
  });
}

export class Lab {
  /** Once started: holds the notebooks, and under share/jupyter the kernel and the extension. */
  folder = '';
  private readonly token = randomUUID();
  private address = '';
  private server?: ChildProcess;
  private browser?: Browser;

  async start(paths: { chromium: string; 'jupyter-lab': string }): Promise<void> {
    this.folder = mkdtempSync(join(tmpdir(), 'spar-lab-'));
    execFileSync(process.execPath, [SPAR, 'install', '--prefix', this.folder], { stdio: 'pipe' });
    const settings = join(this.folder, 'settings');
    for (const [id, values] of Object.entries(SETTINGS)) {
      const [extension, plugin] = id.split(':');
      mkdirSync(join(settings, extension), { recursive: true });
      writeFileSync(join(settings, extension, `${plugin}.jupyterlab-settings`), JSON.stringify(values));
    }
    const options = ['--no-browser', '--allow-root', '--ip=127.0.0.1', '--port=0', '--expose-app-in-browser'];
    this.server = spawn(paths['jupyter-lab'], [...options, '--LabApp.extension_manager=readonly'], {
      cwd: this.folder,
      stdio: ['ignore', 'ignore', 'pipe'],
      env: {
        ...process.env,
        JUPYTER_TOKEN: this.token,
        JUPYTER_CONFIG_DIR: join(this.folder, 'config'),
        JUPYTER_DATA_DIR: join(this.folder, 'share', 'jupyter'),
        JUPYTERLAB_SETTINGS_DIR: settings,
        JUPYTERLAB_WORKSPACES_DIR: join(this.folder, 'workspaces'),
      },
    });
    this.address = await addressOf(this.server);
    this.browser = await chromium.launch({
      executablePath: paths.chromium,
      args: ['--disable-gpu', '--disable-quic'],
    });
  }

  /** Opens a notebook of `folder`, alone in the window. */
  async open(file: string, theme: Theme): Promise<Page> {
    const page = await this.browser!.newPage({
      viewport: { width: 1100, height: 1400 },
      colorScheme: theme === 'Dark' ? 'dark' : 'light',
    });
    page.setDefaultTimeout(90_000);
    await page.goto(`${this.address}/doc/tree/${file}?reset&token=${this.token}`);
    await page
      .locator(`body[data-jp-theme-name="JupyterLab ${theme}"] .jp-Notebook .jp-Cell`)
      .first()
      .waitFor();
    await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
    await command(page, 'application:toggle-left-area', 'jupyterapp.shell.leftCollapsed === false');
    return page;
  }

  /** Writes a Spar notebook with these cells, opens it, and waits for its kernel. */
  async create(file: string, cells: readonly string[], theme: Theme = 'Light'): Promise<Page> {
    const metadata = { kernelspec: KERNEL_IDENTITY };
    writeFileSync(join(this.folder, file), JSON.stringify({ ...JSON.parse(notebook(...cells)), metadata }));
    const page = await this.open(file, theme);
    await kernelIdle(page);
    return page;
  }

  /** With the token. */
  get url(): string {
    return `${this.address}/?token=${this.token}`;
  }

  /** Opens a file in the same browser, without the server or any other. */
  async openOffline(path: string): Promise<Page> {
    const page = await this.browser!.newPage({ offline: true });
    await page.route(/^https?:/, (route) => route.abort());
    await page.goto(pathToFileURL(path).href);
    return page;
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.exitCode === null && this.server.kill()) await once(this.server, 'exit');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Runs one of JupyterLab's commands, as its menus do, and waits for it. `condition` is evaluated in the page. */
export async function command(page: Page, id: string, condition = 'true'): Promise<void> {
  await page.evaluate(
    `(${condition}) && jupyterapp.commands.execute(${JSON.stringify(id)}).then(() => true)`,
  );
}

export async function kernelIdle(page: Page): Promise<void> {
  const isIdle = "jupyterapp.shell.currentWidget.sessionContext.kernelDisplayStatus === 'idle'";
  await page.waitForFunction(isIdle, undefined, { polling: 100 });
}

/** Changes the theme of an open page, which costs far less than opening another. */
export async function switchTheme(page: Page, theme: Theme): Promise<void> {
  await page.emulateMedia({ colorScheme: theme === 'Dark' ? 'dark' : 'light' });
  await page.locator(`body[data-jp-theme-name="JupyterLab ${theme}"]`).waitFor({ state: 'attached' });
  await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
}
