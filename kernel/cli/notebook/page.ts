// A notebook that has been run, as one HTML file that needs no network and runs no script.
import { Marked } from 'marked';
import type { Output } from '../../display/output.ts';
import { escapeHtml } from '../../display/format.ts';
import { highlight } from './highlight.ts';
import { isCode, type Cell, type CodeCell, type Notebook, type StoredOutput } from './ipynb.ts';

/** Markdown may hold any HTML. This keeps it from acting. */
const POLICY = "script-src 'none'; object-src 'none'; frame-src 'none'; form-action 'none'; base-uri 'none'";

const STYLE = `
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff }
pre, code { font: 13px/1.45 ui-monospace, Menlo, Consolas, monospace }
pre { margin: 0; overflow-x: auto }
img { max-width: 100%; height: auto }
table { border-collapse: collapse }
th, td { padding: 0.25em 0.6em }
.prose :is(th, td) { border-bottom: 1px solid #d0d7de }
.prose :not(pre) > code { padding: 0.1em 0.3em; border-radius: 4px; background: #f0f2f4 }
.prose pre, .source { padding: 0.7rem 0.9rem; border: 1px solid #d0d7de; border-radius: 6px; background: #f6f8fa }
.cell { margin: 1.2rem 0 }
.count { font-size: 12px; color: #59636e }
.output { margin: 0.7rem 0.9rem; overflow-x: auto; font-size: 13px }
.output th, .output td { text-align: right }
.output thead { border-bottom: 1px solid #8c959f }
.stderr, .error { padding: 0.4rem 0.6rem; background: #ffebe9 }
.keyword { color: #a40e26 } .literal { color: #0550ae } .comment { color: #59636e }
.pragma { color: #6639ba } .magic { color: #116329; font-weight: bold }
`;

// A parser drops the line end that follows <pre>.
const preformatted = (text: string, style = '') => `<pre class="${style}">\n${escapeHtml(text)}</pre>`;

function displayHtml({ data, metadata }: Output): string {
  const { 'text/html': html, 'image/png': picture, 'text/plain': text } = data;
  const markdown = data['text/markdown'];
  if (markdown !== undefined)
    return `<div class="prose">${new Marked().parse(markdown, { async: false })}</div>`;
  if (!picture) return html ?? preformatted(text);
  const { width } = (metadata['image/png'] ?? {}) as { width?: number };
  const size = width ? ` width="${Number(width)}"` : '';
  return `<img src="data:image/png;base64,${escapeHtml(picture)}"${size} alt="${escapeHtml(text)}">`;
}

function outputHtml(output: StoredOutput): string {
  if (output.output_type === 'stream')
    return preformatted(output.text, output.name === 'stderr' ? 'stderr' : '');
  return output.output_type === 'error'
    ? preformatted(output.traceback.join('\n'), 'error')
    : displayHtml(output);
}

function codeHtml({ source, outputs, execution_count }: CodeCell): string {
  return [
    `<section class="cell"><div class="count">In[${execution_count ?? ' '}]</div>`,
    `<pre class="source"><code>${highlight(source)}</code></pre>`,
    ...outputs.map((output) => `<div class="output">${outputHtml(output)}</div>`),
    '</section>',
  ].join('\n');
}

function proseHtml({ source, attachments = {} }: Cell): string {
  const pictures = new Map(
    Object.entries(attachments).flatMap(([name, forms]) =>
      Object.entries(forms).map(
        ([type, bytes]) => [`attachment:${name}`, `data:${type};base64,${bytes}`] as const,
      ),
    ),
  );
  const markdown = new Marked({
    walkTokens(token) {
      if (token.type === 'image') token.href = pictures.get(token.href) ?? token.href;
    },
  });
  return `<section class="prose">${markdown.parse(source, { async: false })}</section>`;
}

function cellHtml(cell: Cell): string {
  if (isCode(cell)) return cell.source.trim() ? codeHtml(cell) : '';
  return cell.cell_type === 'markdown' ? proseHtml(cell) : preformatted(cell.source, 'cell');
}

export function pageOf({ cells }: Notebook, fileName: string): string {
  const opening = cells.find((cell) => cell.cell_type === 'markdown')?.source ?? '';
  const title = /^# +(.+)/m.exec(opening)?.[1] ?? fileName;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
</head>
<body>
${cells.map(cellHtml).join('\n')}
</body>
</html>
`;
}
