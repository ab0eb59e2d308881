// How soon Stop takes effect is measured in the benchmark. Here, a loop that misses it never ends.
import { describe, expect, it } from 'vitest';
import { kernelCommand } from '../../kernel/cli/kernelspec.ts';
import { LONG_LOOP } from '../support/long-loop.ts';
import { describeWith } from '../support/outside.ts';
import type { RawClient } from '../support/raw-client.ts';
import { BLOCKS, ownKernel, sharedKernel, STARTED } from './kernels.ts';

const kernel = sharedKernel();

async function startRunning(client: RawClient, code: string): Promise<string> {
  const id = client.start(`${STARTED}\n${code}`);
  expect((await client.child(id, 'stream')).content.text).toMatch(/^started/);
  return id;
}

async function expectStopKeepsArrays(
  code: string,
  stop = () => void kernel.client.send('control', 'interrupt_request', {}),
) {
  const { client } = kernel;
  await client.execute(`int[*] ${BLOCKS} kept = new int[100]; foreach (i :- 0:100) kept[i] = i * i;`);
  const id = await startRunning(client, code);
  stop();
  const { reply } = await client.exchange(id);
  expect(reply.content).toMatchObject({ status: 'error', ename: 'Interrupted' });
  expect((await client.execute('int sum = 0; for (i :- 0:100) sum += kept[i]; sum')).result).toBe('328350');
  return reply.metadata.spar;
}

describe('Stop keeps the arrays and ends', () => {
  it.each([
    ['an endless loop', 'while (true) { }'],
    [
      'an endless loop that catches everything',
      'while (true) try { for (;;) { } } catch (Throwable t) { } finally { }',
    ],
    ['a recursion without loops', 'int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); } fib(90)'],
    ['endless printing', 'while (true) System.out.println("and more");'],
    ['a long parallel loop in JavaScript', `\n%backend js\n${LONG_LOOP} work(2000000000);`],
    [
      'an endless iteration of a parallel loop',
      'foreach (i :- 0:100) { int k = kept[i]; while (k >= 0) k |= 1; kept[i] = k; }',
    ],
  ])('%s', (_, code) => expectStopKeepsArrays(code));

  it.skipIf(process.platform === 'win32')('a loop, on a signal', () =>
    expectStopKeepsArrays('while (true) { }', () => void kernel.child.kill('SIGINT')),
  );
});

describeWith(['cc'], 'Stop keeps the arrays and ends, in C,', () => {
  it('a long parallel loop', async () => {
    const { client } = kernel;
    const prepared = await client.execute(`%backend native\n${LONG_LOOP} work(1);`);
    expect(prepared.reply.metadata.spar.host.loops).toMatchObject({ native: 1, js: 0 });
    const report = await expectStopKeepsArrays('work(2000000000);');
    expect(report.host.loops).toMatchObject({ js: 0, general: 0, sequential: 0 });
  });
});

it('answers on the control socket while a cell runs, and aborts the queue on Stop', async () => {
  const { client } = kernel;
  const running = await startRunning(client, 'while (true) { }');
  const queued = client.start('1');
  expect((await client.request('kernel_info_request', {}, 'control')).reply.content.status).toBe('ok');
  await client.request('interrupt_request', {}, 'control');
  expect((await client.exchange(running)).reply.content.status).toBe('error');
  expect((await client.exchange(queued)).reply.content.status).toBe('aborted');
});

it('forgets a Stop that came while it was idle', async () => {
  await kernel.client.request('interrupt_request', {}, 'control');
  expect((await kernel.client.execute('int n = 0; for (i :- 0:1000000) n++; n')).result).toBe('1000000');
});

it('inspects a variable after a Stop', async () => {
  const { client } = kernel;
  await client.execute('String dots = "...";');
  await client.request('interrupt_request', {}, 'control');
  const { reply } = await client.request('inspect_request', { code: 'dots', cursor_pos: 4 });
  expect(reply.content.data['text/plain']).toBe('String dots\n...');
});

it('survives System.exit', async () => {
  const { reply } = await kernel.client.execute('int before = 7; System.exit(3); before = 8;');
  expect(reply).toMatchObject({ content: { status: 'error' }, metadata: { spar: { exitStatus: 3 } } });
  expect((await kernel.client.execute('before')).result).toBe('7');
});

describe('the process ends', () => {
  it.each([true, false])(
    'after a shutdown request with restart=%s, though a cell is running',
    async (restart) => {
      const { client, closed } = await ownKernel();
      await startRunning(client, 'while (true) { }');
      const { reply } = await client.request('shutdown_request', { restart }, 'control');
      expect(reply.content).toEqual({ status: 'ok', restart });
      expect(await closed).toBe(0);
    },
  );

  it('when its parent is killed', async () => {
    const launcher = `require('child_process').spawn(process.argv[1], process.argv.slice(2), { stdio: 'inherit' })`;
    const command = (file: string) => [process.execPath, '-e', launcher, ...kernelCommand(file)];
    const { client, child, closed } = await ownKernel({ command });
    await startRunning(client, 'while (true) { }');
    child.kill('SIGKILL');
    expect(await closed).toBeNull();
  });
});
