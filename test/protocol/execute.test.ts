import { describe, expect, it } from 'vitest';
import { BLOCKS, sharedKernel } from './kernels.ts';

const kernel = sharedKernel();
const execute = (code: string, options = {}) => kernel.client.execute(code, options);

describe('an execute request', () => {
  it('publishes its input, then its output in order, and all before idle', async () => {
    const code = 'System.out.print("a"); System.err.print("b");\n%processors\nSystem.out.print("c"); 4';
    const { published, reply } = await execute(code);
    const { execution_count } = reply.content;
    expect(published).toMatchObject([
      { content: { execution_state: 'busy' } },
      { type: 'execute_input', content: { code, execution_count } },
      { type: 'stream', content: { name: 'stdout', text: 'a' } },
      { type: 'stream', content: { name: 'stderr', text: 'b' } },
      { type: 'display_data', content: { data: { 'text/plain': '4 processors' } } },
      { type: 'stream', content: { name: 'stdout', text: 'c' } },
      { type: 'execute_result', content: { execution_count, data: { 'text/plain': '4' } } },
      { content: { execution_state: 'idle' } },
    ]);
  });

  it('is counted and remembered only with store_history, and shows nothing if silent', async () => {
    const { execution_count } = (await execute('int quiet = 1;')).reply.content;
    const unstored = await execute('quiet++', { store_history: false });
    const silent = await execute('System.out.println(quiet++); quiet', { silent: true });
    expect(unstored).toMatchObject({ result: '1', reply: { content: { execution_count } } });
    expect(silent.reply.content).toMatchObject({ status: 'ok', execution_count });
    expect(silent.published.map(({ type }) => type)).toEqual(['status', 'status']);
    expect((await execute('quiet')).result).toBe('3');
    const { reply } = await kernel.client.request('history_request', {
      hist_access_type: 'tail',
      n: 2,
      output: true,
    });
    expect(reply.content.history).toEqual([
      [1, execution_count, ['int quiet = 1;', null]],
      [1, execution_count + 1, ['quiet', '3']],
    ]);
  });

  it('evaluates user expressions afterwards, and each fails alone', async () => {
    const { reply } = await execute('int u = 5;', {
      user_expressions: { bad: '1 / (u - 5)', good: 'u * u' },
    });
    expect(reply.content.user_expressions).toMatchObject({
      bad: { status: 'error', ename: 'java.lang.ArithmeticException' },
      good: { status: 'ok', data: { 'text/plain': '25' } },
    });
  });

  it('reports a failure on IOPub and in the reply, with the span marked', async () => {
    const { published, reply } = await execute('int ok = 1;\nok = missing + 1;');
    const { status, execution_count, ...error } = reply.content;
    expect(status).toBe('error');
    expect(published.filter(({ type }) => type === 'error').map(({ content }) => content)).toEqual([error]);
    expect(error.traceback[0]).toMatch(new RegExp(`^In\\[${execution_count}\\]:2:6: error: .*missing`));
    expect(error.traceback.slice(1, 3)).toEqual(['  ok = missing + 1;', '       ^^^^^^^']);
  });

  it("has the cell's report in its reply", async () => {
    await execute(`double[*] ${BLOCKS} a = new double[8], b = new double[8];`);
    const { reply } = await execute('a[7] = a[0]; System.out.println("done");');
    expect(reply.metadata.spar).toMatchObject({
      status: 'ok',
      stdout: 'done\n',
      processors: 4,
      traffic: { messages: 1, bytes: 8, pairs: [{ from: 0, to: 3, messages: 1, bytes: 8 }] },
    });
    expect(reply.metadata.spar.modelSeconds).toBeGreaterThan(0);
    expect(reply.metadata.spar.wall.seconds).toBeGreaterThan(0);
  });

  it('sends a chart as Vega-Lite 5, PNG and text, with nothing that would hide it', async () => {
    const { published } = await execute(`int[*] ${BLOCKS} a = new int[8];\n%ownership a`);
    const { data } = published.find(({ type }) => type === 'display_data')!.content;
    expect(Object.keys(data).sort()).toEqual(['application/vnd.vegalite.v5+json', 'image/png', 'text/plain']);
    expect(Buffer.from(data['image/png'], 'base64').toString('latin1', 1, 4)).toBe('PNG');
  });
});

describe('Run All', () => {
  const statuses = async (ids: string[]) =>
    (await Promise.all(ids.map((id) => kernel.client.exchange(id)))).map(({ reply }) => reply.content.status);

  it('stops at an error: queued cells are aborted, other requests and later cells are not', async () => {
    const { client } = kernel;
    const ids = [client.start('int step = 1;'), client.start('nonsense'), client.start('step = 2;')];
    ids.push(client.send('shell', 'kernel_info_request', {}), client.start('step = 3;'));
    expect(await statuses(ids)).toEqual(['ok', 'error', 'aborted', 'ok', 'aborted']);
    expect((await execute('step')).result).toBe('1');
  });

  it.each([{ stop_on_error: false }, { silent: true }])(
    'goes past an error in a request with %j',
    async (options) => {
      expect(await statuses([kernel.client.start('nonsense', options), kernel.client.start('1')])).toEqual([
        'error',
        'ok',
      ]);
    },
  );
});

describe('printing', () => {
  it('loses none of many lines, and batches them', async () => {
    const { stdout, published } = await execute('for (i :- 0:50000) System.out.println("é😀" + i);');
    expect(stdout).toBe(Array.from({ length: 50000 }, (_, i) => `é😀${i}\n`).join(''));
    expect(published.length).toBeLessThan(500);
  });

  it('keeps the order of two streams', async () => {
    const { published } = await execute('for (i :- 0:300) { System.out.print(i); System.err.print(-i); }');
    const texts = published.filter(({ type }) => type === 'stream').map(({ content }) => content.text);
    expect(texts).toEqual(Array.from({ length: 300 }, (_, i) => [`${i}`, `${-i}`]).flat());
  });
});

describe('System.in', () => {
  const ECHO = `System.out.print("name? ");
    for (int c = System.in.read(); c >= 0; c = System.in.read()) { System.out.print(c + " "); if (c == 10) break; }`;

  it('asks the client after the prompt, and reads its answer as UTF-8', async () => {
    const { client } = kernel;
    const id = client.start(ECHO);
    const question = await client.child(id, 'input_request');
    expect((await client.child(id, 'stream')).content.text).toBe('name? ');
    client.send('stdin', 'input_reply', { value: 'aé' }, { parent: question.header });
    expect((await client.exchange(id)).stdout).toBe('name? 97 195 169 10 ');
  });

  it('is at its end for a client that cannot answer', async () => {
    const { stdout, reply } = await execute(ECHO, { allow_stdin: false });
    expect([stdout, reply.content.status]).toEqual(['name? ', 'ok']);
  });

  it('can be interrupted, and a late answer does not reach the next cell', async () => {
    const { client } = kernel;
    const first = client.start(ECHO);
    const stale = await client.child(first, 'input_request');
    await client.request('interrupt_request', {}, 'control');
    expect((await client.exchange(first)).reply.content.ename).toBe('Interrupted');
    const second = client.start(ECHO);
    const question = await client.child(second, 'input_request');
    client.send('stdin', 'input_reply', { value: 'old' }, { parent: stale.header });
    client.send('stdin', 'input_reply', { value: 'A' }, { parent: question.header });
    expect((await client.exchange(second)).stdout).toBe('name? 65 10 ');
  });
});
