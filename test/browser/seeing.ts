/** The linked matrix, a figure that follows a loop, and progress. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { processorColour } from '../../kernel/display/palette.ts';
import { command, kernelIdle, type Lab } from './lab.ts';

const FILE = 'seeing.ipynb';
const CELLS = [
  `%processors 2x2
double[*,*] <$ on=(lambda (i j) P[(block i), (block j)]) $> u = new double[8,8], v = new double[8,8];
foreach (i :- 1:7, j :- 1:7) v[i,j] = u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1];`,
  `Figure figure = new Figure();
System.out.println("before");
for (step :- 0:2000000000) figure.html("<b>step " + step + "</b>");`,
];

/** The middle of each patch of a colour that is at least 9 pixels wide and high, by its top. */
async function patches(chart: Locator, colour: string): Promise<{ x: number; y: number }[]> {
  const { data, width, height } = PNG.sync.read(await chart.screenshot());
  const has = (x: number, y: number) =>
    `#${data.toString('hex', 4 * (y * width + x), 4 * (y * width + x) + 3)}` === colour;
  const found = [];
  for (let y = 1; y + 8 < height; y++)
    for (let x = 1; x + 8 < width; x++)
      if (has(x, y) && has(x + 8, y + 8) && !has(x - 1, y) && !has(x, y - 1))
        found.push({ x: x + 4, y: y + 4 });
  return found;
}

export function seeing(lab: Lab): void {
  let page: Page;
  const outputsOf = (cell: number) =>
    page.locator('.jp-Notebook .jp-CodeCell').nth(cell).locator('.jp-OutputArea');
  const start = (cell: number) =>
    page.evaluate(`jupyterapp.shell.currentWidget.content.activeCellIndex = ${cell};
      void jupyterapp.commands.execute('notebook:run-cell')`);
  beforeAll(async () => void (page = await lab.create(FILE, CELLS)));
  afterAll(() => page.close());

  it('highlights the elements of the pair that is clicked', async () => {
    await start(0);
    const chart = outputsOf(0).locator('.jp-RenderedVegaLite canvas');
    const tooltipAt = async (position: { x: number; y: number }) => {
      await page.mouse.move(0, 0);
      await chart.hover({ position });
      return (await page.locator('#vg-tooltip-element.visible').innerText()).replace(/[\s]+/g, ' ').trim();
    };
    const highlighted = async (sender: number) => {
      await page.mouse.move(0, 0);
      const [patch] = await patches(chart, processorColour(sender));
      return patch && tooltipAt(patch);
    };
    expect(await highlighted(0)).toBe('[1:4, 3]');

    // The cell of P3 and P1: its row is the fourth, and its column the second.
    const position = { x: 165, y: 185 };
    expect(await tooltipAt(position)).toMatch(/^From:? P3 To:? P1 /);
    await chart.click({ position });
    expect([await highlighted(0), await highlighted(3)]).toEqual([undefined, '[4, 4:7]']);
  });

  it('updates a figure in place and shows progress, of which nothing is saved', async () => {
    await start(1);
    await outputsOf(1)
      .getByText(/of 2,000,000,000 in/)
      .waitFor();
    await outputsOf(1)
      .getByText(/^step [1-9]/)
      .waitFor();
    await command(page, 'notebook:interrupt-kernel');
    await outputsOf(1)
      .locator(
        '[data-mime-type="application/vnd.jupyter.stderr"], [data-mime-type="application/vnd.jupyter.error"]',
      )
      .waitFor();
    await kernelIdle(page);
    await command(page, 'docmanager:save');
    const { cells } = JSON.parse(readFileSync(join(lab.folder, FILE), 'utf8'));
    expect(cells[1].outputs).toMatchObject([
      { text: ['before\n'] },
      { data: { 'text/html': [expect.stringMatching(/^<b>step [1-9]/)] } },
      { output_type: 'error' },
    ]);
  });
}
