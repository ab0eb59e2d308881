/** Typing in JupyterLab. With SCREENSHOTS=FOLDER it also saves pictures there, on both themes. */
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { command, kernelIdle, switchTheme, type Lab } from './lab.ts';

const SAMPLE = `%processors 4
/** The temperatures. */
double[*,*] <$ on=(lambda (i j) P[(block i)]) $> heat = new double[8,6];
foreach (row :- 0:8, column :- 0:6) heat[row,column] = Math.sqrt(row % 3); // no traffic
String title = "<$ no pragma $>";
Math.hypot(3, 4)`;

const PATIENCE = { timeout: 30_000 };

const cell = (page: Page, index: number) => page.locator('.jp-Notebook .jp-CodeCell').nth(index);
const outputOf = (page: Page) => cell(page, 1).locator('.jp-OutputArea');
const sourceOf = (page: Page) =>
  page.evaluate('jupyterapp.shell.currentWidget.content.widgets[1].model.sharedModel.getSource()');

/** Replaces the text of the second cell, and leaves the cursor at its end. */
async function write(page: Page, code: string): Promise<void> {
  await page.keyboard.press('Escape');
  await cell(page, 1).locator('.cm-content').click();
  await page.keyboard.press('Control+a');
  await page.keyboard.insertText(code);
}

async function run(page: Page, code: string, shown: string): Promise<void> {
  await write(page, code);
  await page.keyboard.press('Control+Enter');
  await outputOf(page).getByText(shown).first().waitFor();
}

/** Whether the first token that starts so has the colour of one of the theme's variables. */
async function isColoured(editor: Locator, start: RegExp, role: string): Promise<boolean> {
  const token = editor.locator('.cm-line span', { hasText: start }).first();
  if ((await token.count()) === 0) return false;
  await token.evaluate((span) => Object.assign(globalThis, { token: span }));
  return editor.page().evaluate(`{
    const sample = document.body.appendChild(document.createElement('span'));
    sample.style.color = 'var(--jp-mirror-editor-${role}-color)';
    getComputedStyle(sample).color === getComputedStyle(token).color;
  }`);
}

async function saveScreenshots(page: Page, name: string, show = async () => {}): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  for (const theme of ['Dark', 'Light'] as const) {
    await switchTheme(page, theme);
    await show();
    const clip = { x: 0, y: 0, width: 1100, height: 620 };
    await page.screenshot({ path: join(folder, `${name}-${theme.toLowerCase()}.png`), clip });
  }
}

export function editing(lab: Lab): void {
  let page: Page;
  const faults: Error[] = [];

  beforeAll(async () => {
    page = await lab.create('editing.ipynb', [SAMPLE, '']);
    page.on('pageerror', (error) => faults.push(error));
    await command(page, 'notebook:run-all-cells');
  });

  afterAll(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  it('colours keywords, pragmas, magics, strings and comments', async () => {
    for (const [start, role] of [
      [/^foreach/, 'keyword'],
      [/^lambda/, 'operator'],
      [/^%processors 4$/, 'variable-2'],
      [/^%$/, 'operator'],
      [/^"<\$ no pragma \$>"$/, 'string'],
      [/no traffic/, 'comment'],
    ] as const)
      await expect
        .poll(() => isColoured(cell(page, 0), start, role), { ...PATIENCE, message: `${start}` })
        .toBe(true);
  });

  it('indents a block, and comments out a line', async () => {
    await write(page, 'each {');
    await page.keyboard.type('\nf();');
    await page.keyboard.press('Control+/');
    await page.keyboard.type('\n}');
    expect(await sourceOf(page)).toBe('each {\n    // f();\n}');
  });

  it('completes a member in an unfinished loop', async () => {
    const code = 'foreach (row :- 0:8) {\n    double[] line = heat.row(row);\n    line.re';
    const items = page.locator('.jp-Completer:visible .jp-Completer-match');
    const show = async () => {
      await write(page, code);
      await page.keyboard.press('Tab');
      await items.first().waitFor();
    };
    await saveScreenshots(page, 'completer', show);
    await show();
    expect((await items.allInnerTexts()).slice(0, 2)).toEqual(['reshaped', 'reversed']);
    await page.keyboard.press('Enter');
    await expect.poll(() => sourceOf(page), PATIENCE).toBe(`${code}shaped`);
  });

  it.each([
    ['signature', 'Math.rint(', /double x\)\s+The nearest integer/],
    ['layout', 'heat', /double\[\*,\*\] heat\s+The temperatures.\s+8 × 6[^]*P3/],
  ])('shows a %s on Shift-Tab', async (name, code, expected) => {
    const tooltip = page.locator('.jp-Tooltip pre');
    const show = async () => {
      await write(page, code);
      await page.keyboard.press('Shift+Tab');
      await tooltip.waitFor();
    };
    await saveScreenshots(page, name, show);
    await show();
    await expect.poll(() => tooltip.innerText(), PATIENCE).toMatch(expected);
  });

  it('stops an endless loop with the button, and keeps the arrays', async () => {
    await run(page, 'System.out.print("looping"); while (true) { }', 'looping');
    await page.locator('[data-command="notebook:interrupt-kernel"]').click();
    await outputOf(page).getByText('Interrupted').waitFor();
    await run(page, '"kept " + heat[1,0]', 'kept 1.0');
  });

  it('restarts a busy kernel, which has then forgotten them', async () => {
    await run(page, 'System.out.print("looping"); while (true) { }', 'looping');
    const restarted = command(page, 'notebook:restart-kernel');
    await page.locator('.jp-Dialog .jp-mod-accept').click();
    await restarted;
    await kernelIdle(page);
    await run(page, 'heat', "unknown variable 'heat'");
    expect(await cell(page, 1).locator('.jp-InputPrompt').innerText()).toBe('[1]:');
  });

  it('colours a .spar file too', async () => {
    writeFileSync(join(lab.folder, 'sample.spar'), SAMPLE);
    await page.evaluate(
      "jupyterapp.commands.execute('docmanager:open', { path: 'sample.spar' }).then(() => true)",
    );
    await expect
      .poll(() => isColoured(page.locator('.jp-FileEditor'), /^foreach/, 'keyword'), PATIENCE)
      .toBe(true);
  });

  it('highlights the code as Java without the extension', async () => {
    const extensions = join(lab.folder, 'share', 'jupyter', 'labextensions');
    renameSync(extensions, `${extensions}-away`);
    onTestFinished(() => renameSync(`${extensions}-away`, extensions));
    const plain = await lab.create('plain.ipynb', [SAMPLE]);
    await expect.poll(() => isColoured(cell(plain, 0), /^new$/, 'keyword'), PATIENCE).toBe(true);
    expect(await cell(plain, 0).locator('.cm-content').getAttribute('data-language')).toBe('java');
    await plain.close();
  });
}
