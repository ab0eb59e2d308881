// `npm run notebooks [NAME…]` runs the notebooks whose paths contain a NAME, or all, and stores their outputs.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import UPNG from 'upng-js';

const FOLDER = 'notebooks';
/** The tag of a cell whose output depends on the computer. */
const VARIES = 'varies';
/** The wall time that follows each cell under MPI. */
const MEASURED = /^Measured .* ranks?\b/;
const PALETTE_SIZE = 256;

/** A chart has few colours, so a palette more than halves its PNG. */
function withPalette(base64) {
  const { data, width, height } = PNG.sync.read(Buffer.from(base64, 'base64'));
  return Buffer.from(UPNG.encode([new Uint8Array(data).buffer], width, height, PALETTE_SIZE)).toString(
    'base64',
  );
}

/** GitHub, and Jupyter before it trusts a notebook, show a chart's PNG and never its Vega-Lite. */
function trim({ data = {}, metadata = {} }) {
  if (!data['image/png']) return;
  data['image/png'] = withPalette(data['image/png']);
  for (const type of Object.keys(data).filter((type) => type.startsWith('application/vnd.vegalite'))) {
    delete data[type];
    delete metadata[type];
  }
}

function refresh(path, scratch) {
  const copy = join(scratch, path);
  const command = ['dist/spar.js', 'run', copy, '--seed', '1', '--output', copy];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) {
    console.error(`${path} failed, and stays as it was:\n${stderr}`);
    process.exitCode = 1;
    return;
  }
  const notebook = JSON.parse(readFileSync(copy, 'utf8'));
  for (const cell of notebook.cells) {
    if (cell.metadata.tags?.includes(VARIES)) cell.outputs = [];
    cell.outputs &&= cell.outputs.filter(({ data }) => !MEASURED.test(data?.['text/plain']?.[0] ?? ''));
    cell.outputs?.forEach(trim);
  }
  const text = `${JSON.stringify(notebook, null, 1)}\n`;
  writeFileSync(join(FOLDER, path), text);
  console.log(`${path}: ${Math.round(Buffer.byteLength(text) / 1000)} kB`);
}

const names = process.argv.slice(2);
const all = readdirSync(FOLDER, { recursive: true })
  .filter((path) => path.endsWith('.ipynb') && !path.includes('.ipynb_checkpoints'))
  .sort();
const unknown = names.find((name) => !all.some((path) => path.includes(name)));
if (unknown !== undefined) {
  console.error(`No notebook has '${unknown}' in its path.`);
  process.exit(2);
}

// Notebooks write files beside themselves, so they run in a copy.
const scratch = mkdtempSync(join(tmpdir(), 'spar-notebooks-'));
try {
  cpSync(FOLDER, scratch, { recursive: true });
  for (const path of all)
    if (names.length === 0 || names.some((name) => path.includes(name))) refresh(path, scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
