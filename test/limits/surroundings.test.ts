import { describe, expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { BLOCKS } from '../protocol/kernels.ts';
import { describeWith } from '../support/outside.ts';
import { Subject } from './cases.ts';

const preload = (name: string) => `--require ${JSON.stringify(packagePath('test', 'limits', name))}`;
const subject = new Subject(() => ({
  env: { NODE_OPTIONS: `${preload('container.cjs')} ${preload('faults.cjs')}` },
}));

async function expectFillingFails(backend: string): Promise<void> {
  await subject.run(`%heap auto\n%backend ${backend}\ndouble[] ${BLOCKS} vast = new double[200000000];
    void fill(int n) { foreach (i :- 0:n) vast[i] = i; } fill(1000);`);
  const { stdout } = await subject.run(
    'try { fill(vast.length); } catch (OutOfMemoryError e) { System.out.print(e.getMessage()); } vast = null;',
  );
  expect(stdout).toContain('of the 436 MB that this container can give it');
  await subject.expectWhole();
}

describe('in a container', () => {
  it('an array beyond its limit can be made, but not filled', () => expectFillingFails('js'));

  describeWith(['cc'], 'with a C compiler', () => it('nor filled by C', () => expectFillingFails('native')));

  it('nor copied', async () => {
    expect(await subject.failure('%heap auto\nnew double[200000000].clone()')).toContain(
      'no room for 1.6 GB',
    );
  });
});

describe('a fault of our own', () => {
  it('says so, tells how to report it, and cannot be caught', async () => {
    const error = await subject.failure('try { "break the library".toUpperCase(); } catch (Throwable t) { }');
    expect(error).toMatch(/^InternalError: a planted fault/);
    expect(error).toMatch(/a fault in Spar, not in your code. Please report it[^]*spar --version/);
  });

  it('that ends the thread says what was lost, and the next cell runs', async () => {
    const { reply } = await subject.kernel.client.execute('"end the thread".toLowerCase()');
    expect(reply.content.traceback.join('\n')).toMatch(/a fault in Spar[^]*The workspace was lost/);
    expect((await subject.run('6 * 7')).result).toBe('42');
  });
});
