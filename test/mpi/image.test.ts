/** Needs no MPI: a workspace is rebuilt from its image after every cell, and must go on as if it had not been. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Service } from '../../kernel/ranks/service.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { cellsOf } from '../programs/harness/expectations.ts';
import { TestNotebook } from '../workspace/notebook.ts';

function rebuild({ workspace }: TestNotebook): void {
  const [service, old] = [new Service(workspace), workspace.session];
  const { image, loads } = service.pack()!;
  const stretches = loads.map(({ bytes }, load) => ({ load, start: 0, length: bytes }));
  expect(service.unpack(image).lost).toEqual([]);
  service.write(stretches, service.read(stretches));
  service.settle(true);
  expect(workspace.session).not.toBe(old);
}

const folder = packagePath('test', 'programs', process.env.GROUP ?? 'spar');
const programs = readdirSync(folder).filter(
  (name) =>
    new RegExp(process.env.NAMES ?? '^(cells-|templates-(classes|interfaces)|arrays-(elastic|placed))').test(
      name,
    ) && /\.(spar|java)$/.test(name),
);

test.each(programs)('%s', (name) => {
  const [moved, kept] = [new TestNotebook({ seed: 1 }), new TestNotebook({ seed: 1 })];
  for (const { text } of cellsOf(readFileSync(`${folder}/${name}`, 'utf8'))) {
    const [ours, theirs] = [moved, kept].map((book) => {
      const { report, error, text: shown } = book.attempt(text);
      if (book === moved) rebuild(moved);
      return [report.stdout, error?.lines, shown, book.attempt('%who').text];
    });
    expect(ours, text).toEqual(theirs);
  }
});

test('a file that is open stays behind', () => {
  const book = new TestNotebook();
  book.run(`var file = new java.io.FileInputStream("${packagePath('package.json')}"); file.read();`);
  rebuild(book);
  expect(book.failure('file.read();')).toContain('Stream Closed');
});
