import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { placed } from '../placement/lab.ts';
import { cellsOf } from '../programs/harness/expectations.ts';
import { taggedCode } from '../support/experiment.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';
import { Twins } from './book.ts';

const read = (...parts: string[]) => readFileSync(packagePath(...parts), 'utf8');

const PLACED_PROGRAMS = ['spar', 'library']
  .flatMap((group) => readdirSync(packagePath('test', 'programs', group)).map((name) => `${group}/${name}`))
  .filter((path) => path.endsWith('.spar') && read('test', 'programs', path).includes('on='));

const PAGES = ['placement', 'traffic', 'views', 'alignment', 'collectives', 'meshes', 'out-of-core', 'plots'];

const AFRESH = '%reset\n%processors 4\n%opt all on\n%memory unlimited\n%backend js';

describeWith(
  ['mpiexec', 'mpicc'],
  'three ranks give the output, displays and report of the simulator for',
  () => {
    const twins = new Twins(3);

    test.each(PLACED_PROGRAMS)('%s', async (path) => {
      await twins.run(AFRESH);
      const cells = cellsOf(read('test', 'programs', path));
      for (const cell of cells) {
        const { stdout } = await twins.attempt(
          cell.text,
          cells.length === 1 ? { name: path, file: { arguments: [] } } : {},
        );
        expect(stdout.split('\n').slice(0, -1)).toEqual(cell.comments('out'));
      }
    });

    test.each(process.env.PAGES?.split(' ') ?? PAGES)('the examples of docs/%s.md', async (page) => {
      const examples = Array.from(
        read('docs', `${page}.md`).matchAll(/```spar\n(.*?)```/gs),
        ([, code]) => code,
      );
      expect(examples).not.toEqual([]);
      for (const code of examples) {
        await twins.run(AFRESH);
        await twins.attempt(code);
      }
    });

    test.each(['ep', 'ft', 'mg'])('NAS %s, class S, in C', async (name) => {
      await twins.run(`${AFRESH}\n%backend native\nString problem = "S";`);
      await twins.run(taggedCode(`nas-${name}`, 'program'));
      const { report } = await twins.run('setUp(); solve();');
      expect(report.host!.loops.native).toBeGreaterThan(0);
      await twins.run('for (double value : answer()) System.out.println(value);');
      expect((await twins.run(taggedCode(`nas-${name}`, 'verification'))).stdout).toContain(
        'class S is verified',
      );
    });

    test('collectives of one shape on arrays of several types', async () => {
      await twins.run(`${AFRESH}\n%backend native`);
      for (const [type, value] of [
        ['double', 'i'],
        ['byte', '(byte) i'],
        ['String', '"s" + i'],
        ['[int, long]', '[i, -i]'],
      ]) {
        await twins.run(`${placed('from', 40, '(block i)', type)}${placed('into', 40, '(cyclic i)', type)}
        foreach (i :- 0:40) from[i] = ${value};
        Mesh.move(from, into);`);
        expect((await twins.run('into[38] == from[38]')).text).toBe('true');
      }
    });

    test('objects in parallel loops', async () => {
      await twins.run(`${AFRESH}
      class Body { double mass; Body(double m) { mass = m; } }
      ${placed('bodies', 12, '(block i)', 'Body')}${placed('x y', 12, '(cyclic i)')}
      foreach (i :- 0:12) x[i] = i;
      foreach (i :- 0:12) bodies[i] = new Body(x[11-i]);
      foreach (i :- 0:12) y[i] = bodies[i].mass * x[i];
      Body heaviest = null; double most = -1;
      foreach (i :- 0:12) if (y[i] > most) { most = y[i]; heaviest = bodies[i]; }
      double[][] rows = {x, y};
      foreach (i :- 0:12) bodies[i].mass += rows[i % 2][i];
      foreach (i :- 0:12) { ${placed('own', 4, '(block i)').replace(/\bi\b/g, 'k')} own[3] = x[i]; y[i] += own[3]; }
      System.out.println(heaviest.mass + " " + (heaviest == bodies[5]) + " " + java.util.Arrays.toString(y));`);
      const { text } = await twins.run('%%explain\nforeach (i :- 0:12) bodies[i] = new Body(x[i]);');
      expect(text).toContain('placed arrays of references (bodies) are replicated');
      expect(text).toMatch(/Runs whole on every rank.*\nforeach.* it assigns references to objects/);
    });

    test('displays and the magics that run copies of a cell', async () => {
      await twins.run(
        `${AFRESH}\n${placed('a b', [30, 20], '(block i), (block j)')} foreach (i :- 0:30, j :- 0:20) a[i,j] = i - j;`,
      );
      const stencil = 'foreach (i :- 1:30, j :- 0:20) b[i,j] = a[i-1,j];';
      for (const code of [
        `%auto on\n${stencil}\nb`,
        '%auto off\n%placement a\n%ownership a b\n%stores a\n%traffic\n%timeline\n%who',
        `%%check\n${stencil}`,
        `%%align\n${stencil}`,
        `%%compare\n%case rows a=(lambda (i j) P[(cyclic i)])\n%case same\n${stencil}`,
        `%%sweep processors=1,2,6\n${stencil}`,
      ])
        expect((await twins.run(code)).shown).not.toEqual([]);
      const [onRanks, simulated] = await Promise.all(
        [twins.ranked, twins.simulated].map(({ workspace }) => workspace.inspect('a', 1)),
      );
      expect(onRanks).toEqual(simulated);
    });

    test('all but what the ranks measure', async () => {
      const [{ ranked }, folder] = [twins, new Folder()];
      const { text, report } = await ranked.run(
        `%reset\n%auto on\n${placed('a', 8, '(block i)')} foreach (i :- 0:8) a[i] = i;`,
      );
      expect(text).toMatch(/^Measured .*s on 3 ranks, [\d.]+% of it in MPI\. Modelled .*s on cluster\.$/);
      expect(report.host!.measured!.waitingSeconds).toBeLessThan(report.host!.measured!.seconds);

      await ranked.run(`%machine calibrate ${folder.path('here.json')} name=here`);
      const { operation, bandwidth } = folder.json('here.json').parameters;
      expect(operation).toEqual({
        basis: 'measured',
        value: expect.toSatisfy((seconds) => seconds > 1e-12 && seconds < 1e-6),
      });
      expect(bandwidth.value).toBeGreaterThan(1e5);
      expect((await twins.simulated.run(`%machine ${folder.path('here.json')}\n%machine`)).text).toBe(
        (await ranked.run('%machine')).text,
      );
      expect((await twins.simulated.attempt('%machine calibrate')).error?.message).toContain('two MPI ranks');
    });
  },
);
