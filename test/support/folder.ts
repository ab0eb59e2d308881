import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A scratch folder that holds `files`, and lasts as long as the running test. */
export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'spar-test-')));

  constructor(files: Record<string, string | Buffer> = {}) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(...names: string[]): string {
    return join(this.root, ...names);
  }

  write(name: string, content: string | Buffer, mode?: number): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content, { mode });
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  json(name: string) {
    return JSON.parse(this.read(name));
  }
}
