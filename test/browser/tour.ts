/** Runs the tour in JupyterLab. With SCREENSHOTS=FOLDER it also saves a picture of each code cell there. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { processorColour } from '../../kernel/display/palette.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { command, kernelIdle, type Lab, type Theme } from './lab.ts';

const TOUR = '01-tour.ipynb';
const RECEIVED = 'received.ipynb';
const [PLACE, MISALIGNED, ALIGNED, JACOBI] = [0, 1, 2, 3];

const codeCells = (page: Page) => page.locator('.jp-Notebook .jp-CodeCell');
const outputsOf = (page: Page, cell: number) => codeCells(page).nth(cell).locator('.jp-OutputArea');
const charts = (scope: Page | Locator) => scope.locator('.jp-RenderedVegaLite canvas');

/** Waits until no chart lacks its canvas. */
async function chartsDrawn(page: Page): Promise<void> {
  await charts(outputsOf(page, JACOBI)).waitFor();
  await page.locator('.jp-RenderedVegaLite:not(:has(canvas))').first().waitFor({ state: 'detached' });
}

/** The pixels of each colour on the screen, in reading order. */
async function pixelsOf(chart: Locator): Promise<Map<string, { x: number; y: number }[]>> {
  const { data, width } = PNG.sync.read(await chart.screenshot());
  const pixels = new Map<string, { x: number; y: number }[]>();
  for (let k = 0; 4 * k < data.length; k++) {
    const colour = `#${data.toString('hex', 4 * k, 4 * k + 3)}`;
    if (!pixels.has(colour)) pixels.set(colour, []);
    pixels.get(colour)!.push({ x: k % width, y: Math.floor(k / width) });
  }
  return pixels;
}

/** The tooltip just inside the first patch of a colour. */
async function tooltipOn(chart: Locator, colour: string): Promise<string> {
  const [{ x, y }] = (await pixelsOf(chart)).get(colour)!;
  await chart.hover({ position: { x: x + 4, y: y + 4 } });
  const text = await chart.page().locator('#vg-tooltip-element.visible').innerText();
  await chart.page().mouse.move(0, 0);
  return text.replace(/[:\s]+/g, ' ').trim();
}

async function expectOutputs(page: Page, theme: Theme): Promise<void> {
  const table = outputsOf(page, PLACE).locator('table', { hasText: 'Shadow' });
  const row = table.locator('tr', { hasText: 'P1' });
  expect((await row.innerText()).replace(/\s+/g, ' ')).toBe('P1 0,1 [0:4, 4:8] 16 128 B 0');
  expect((await pixelsOf(row)).has(processorColour(1))).toBe(true);

  const heatmap = charts(outputsOf(page, PLACE));
  const areas = await pixelsOf(heatmap);
  for (const processor of [0, 1, 2, 3])
    expect(areas.get(processorColour(processor))!.length).toBeGreaterThan(10_000);
  expect(areas.get(theme === 'Dark' ? '#333333' : '#ffffff')![0]).toEqual({ x: 0, y: 0 });
  expect(await tooltipOn(heatmap, processorColour(1))).toBe('Indices [0, 4] Processor 1');

  // The twelve pairs have one shade, which covers more of the matrix than anything but the background.
  const matrix = charts(outputsOf(page, MISALIGNED)).last();
  const [, [shade]] = [...(await pixelsOf(matrix))].sort((a, b) => b[1].length - a[1].length);
  // The outline of the selected pair, P0 to P1, covers the top of its square.
  expect(await tooltipOn(matrix, shade)).toBe('From P0 To P2 Bytes 32 Messages 1');
  expect(await outputsOf(page, MISALIGNED).locator('tr', { hasText: 'fetch' }).innerText()).toMatch(
    /B\[i,j\][^]*384 B/,
  );
  expect(await outputsOf(page, ALIGNED).innerText()).toContain('Nothing moved');
}

async function saveScreenshots(page: Page, theme: Theme, name = 'tour'): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  for (const [k, cell] of (await codeCells(page).all()).entries()) {
    await cell.screenshot({ path: join(folder, `${name}-${k + 1}-${theme.toLowerCase()}.png`) });
  }
}

export function tour(lab: Lab): void {
  let page: Page;
  const faults: Error[] = [];

  beforeAll(async () => {
    copyFileSync(packagePath('notebooks', TOUR), join(lab.folder, TOUR));
    page = await lab.open(TOUR, 'Light');
    page.on('pageerror', (error) => faults.push(error));
    await kernelIdle(page);
    await command(page, 'notebook:run-all-cells');
    expect(await page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').allInnerTexts()).toEqual(
      [],
    );
    await chartsDrawn(page);
    await command(page, 'docmanager:save');
  });

  afterAll(() => page.close());

  it('runs every cell, and draws the table, the heatmap and the matrix', async () => {
    const prompts = await codeCells(page).locator('.jp-InputPrompt').allInnerTexts();
    expect(prompts).toEqual(prompts.map((_, k) => `[${k + 1}]:`));
    await saveScreenshots(page, 'Light');
    await expectOutputs(page, 'Light');
    expect(faults).toEqual([]);
  });

  it('draws the saved outputs on the dark theme', async () => {
    const dark = await lab.open(TOUR, 'Dark');
    await chartsDrawn(dark);
    await saveScreenshots(dark, 'Dark');
    await expectOutputs(dark, 'Dark');
    await dark.close();
  });

  it('shows every table and chart to a reader who does not trust the notebook', async () => {
    // Jupyter trusts the content that it has signed, so any change makes a stranger's notebook of it.
    const saved = JSON.parse(readFileSync(join(lab.folder, TOUR), 'utf8'));
    writeFileSync(join(lab.folder, RECEIVED), JSON.stringify({ ...saved, cells: saved.cells.slice(1) }));
    const received = await lab.open(RECEIVED, 'Dark');
    // JupyterLab 4.7 runs Vega only in a trusted notebook, and otherwise shows the PNG.
    const pictures = received.locator('.jp-RenderedVegaLite canvas, .jp-RenderedImage img');
    await pictures.nth((await charts(page).count()) - 1).waitFor();
    const isTrusted = 'jupyterapp.shell.currentWidget.content.widgets[0].model.trusted';
    expect(await received.evaluate(isTrusted)).toBe(false);
    const tables = (of: Page) => of.locator('.jp-OutputArea table').allInnerTexts();
    expect(await tables(received)).toEqual(await tables(page));
    const row = outputsOf(received, PLACE)
      .locator('table', { hasText: 'Shadow' })
      .locator('tr', { hasText: 'P1' });
    expect((await pixelsOf(row)).has(processorColour(1))).toBe(true);
    expect((await pixelsOf(pictures.first())).get(processorColour(3))!.length).toBeGreaterThan(10_000);
    await saveScreenshots(received, 'Dark', 'untrusted');
    await received.close();
  });
}
