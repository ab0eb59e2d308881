import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Request } from 'zeromq';
import { Codec, RejectedMessage } from '../../kernel/protocol/wire.ts';
import { endpoint, RawClient } from '../support/raw-client.ts';
import { ownKernel, sharedKernel } from './kernels.ts';

const kernel = sharedKernel();

describe('every request', () => {
  it.each([
    ['shell', 'kernel_info', {}],
    ['control', 'kernel_info', {}],
    ['control', 'interrupt', {}],
    ['shell', 'execute', { code: '1', unknown_field: true }],
    ['shell', 'complete', { code: '', cursor_pos: 0 }],
    ['shell', 'inspect', { code: 'x', cursor_pos: 1, detail_level: 0 }],
    ['shell', 'history', { hist_access_type: 'tail', n: 3, output: false, raw: true }],
    ['shell', 'comm_info', {}],
  ] as const)('on %s, %s gets busy, a reply and idle, with whole headers', async (channel, name, content) => {
    const { reply, published } = await kernel.client.request(`${name}_request`, content, channel);
    expect(reply).toMatchObject({ channel, type: `${name}_reply`, content: { status: 'ok' } });
    expect([published[0].content, published.at(-1)!.content]).toEqual([
      { execution_state: 'busy' },
      { execution_state: 'idle' },
    ]);
    for (const { header, parent } of [reply, ...published]) {
      expect(header).toMatchObject({ version: '5.5', username: 'spar', session: reply.header.session });
      expect(Date.parse(header.date)).toBeGreaterThan(0);
      expect(parent).toMatchObject({ msg_type: `${name}_request`, username: 'test' });
    }
  });

  it('of an unknown type gets idle, and no reply', async () => {
    const id = kernel.client.send('shell', 'constructor', {});
    await kernel.client.idle(id);
    await kernel.client.request('kernel_info_request');
    const answers = kernel.client.received.filter(({ parent }) => parent.msg_id === id);
    expect(answers.map(({ type }) => type)).toEqual(['status', 'status']);
  });

  it('with a wrong field gets an error that names it', async () => {
    const { reply } = await kernel.client.request('execute_request', { code: 42 });
    expect(reply.content).toMatchObject({ status: 'error', evalue: 'code is missing or wrong' });
    expect(reply.content.execution_count).toBeTypeOf('number');
  });
});

it('describes a language that Jupyter highlights as Spar, or failing that as Java', async () => {
  const { reply } = await kernel.client.request('kernel_info_request');
  expect(reply.content).toMatchObject({
    protocol_version: '5.5',
    supported_features: [],
    language_info: {
      name: 'spar',
      codemirror_mode: { name: 'spar', mime: 'text/x-java' },
      pygments_lexer: 'java',
    },
  });
});

it('closes a comm that has no target', async () => {
  const id = kernel.client.send('shell', 'comm_open', {
    comm_id: 'c1',
    target_name: 'jupyter.widget',
    data: {},
  });
  expect((await kernel.client.child(id, 'comm_close')).content.comm_id).toBe('c1');
});

it('echoes the heartbeat', async () => {
  const socket = new Request({ linger: 0 });
  onTestFinished(() => socket.close());
  socket.connect(endpoint(kernel.client.connection, 'hb'));
  await socket.send(Buffer.from([0, 255, 7]));
  expect(await socket.receive()).toEqual([Buffer.from([0, 255, 7])]);
});

it('welcomes a second client, which then sees the output of the first', async () => {
  const second = await new RawClient(kernel.client.connection).ready();
  onTestFinished(() => second.close());
  expect(second.received[0]).toMatchObject({ parent: {}, content: { subscription: '' } });
  const id = kernel.client.start('20 + 3');
  expect((await second.child(id, 'execute_result')).content.data['text/plain']).toBe('23');
});

it('answers a burst of requests, all and in order', async () => {
  const ids = Array.from({ length: 1500 }, () => kernel.client.send('shell', 'comm_info_request', {}));
  await kernel.client.exchange(ids.at(-1)!);
  const answered = (type: string) =>
    kernel.client.received.filter((message) => message.type === type).map(({ parent }) => parent.msg_id);
  expect(answered('comm_info_reply').slice(-ids.length)).toEqual(ids);
  expect(answered('status').slice(-2 * ids.length)).toEqual(ids.flatMap((id) => [id, id]));
});

describe('a message that is not to be trusted', () => {
  const increment = (client: RawClient, options = {}) =>
    client.frames('execute_request', { code: 'runs++;' }, options).frames;
  const signed = (client: RawClient, parts: string[]) => ['<IDS|MSG>', client.signature(parts), ...parts];

  it.each<[string, (client: RawClient) => string[]]>([
    ['wrongly signed', (client) => increment(client, { key: 'another key' })],
    ['unsigned', (client) => increment(client, { key: '' })],
    ['changed after signing', (client) => increment(client).with(5, '{"code": "runs += 2;"}')],
    ['cut short', (client) => increment(client).slice(0, -1)],
    ['without a delimiter', (client) => increment(client).slice(1)],
    ['not JSON', (client) => signed(client, increment(client).slice(2).with(3, '{"code": "runs++;"'))],
    ['without a type', (client) => signed(client, increment(client).slice(2).with(0, '{"msg_id": "1"}'))],
  ])('does nothing if %s, and the next one works', async (_, frames) => {
    const { client } = kernel;
    const before = await client.execute('int runs = 0;');
    client.sendFrames('shell', frames(client));
    const after = await client.execute('runs');
    expect(after.result).toBe('0');
    expect(after.reply.content.execution_count).toBe(before.reply.content.execution_count + 1);
  });

  it('does nothing if it is a replay', async () => {
    const { client } = kernel;
    await client.execute('int runs = 0;');
    const frames = increment(client);
    client.sendFrames('shell', frames);
    client.sendFrames('shell', frames);
    expect((await client.execute('runs')).result).toBe('1');
  });

  it('is rejected by the decoder in one way, whatever its frames', () => {
    const codec = new Codec({ key: '', signature_scheme: 'hmac-sha256' });
    const frame = fc.oneof(fc.json(), fc.string(), fc.constantFrom('{}', '{"msg_id":"1","msg_type":"x"}'));
    const decodes = (texts: string[]) => {
      try {
        const { header, content } = codec.decode(
          ['<IDS|MSG>', '', ...texts].map((text) => Buffer.from(text)),
        );
        return typeof header.msg_type === 'string' && content instanceof Object;
      } catch (error) {
        return error instanceof RejectedMessage;
      }
    };
    fc.assert(fc.property(fc.array(frame, { maxLength: 6 }), decodes), { seed: 1, numRuns: 2000 });
  });
});

it.each([
  ['over ipc', { transport: 'ipc' }],
  ['with an empty key', { key: '' }],
] as const)('works %s', async (_, options) => {
  const { client } = await ownKernel(options);
  expect((await client.execute('6 * 7')).result).toBe('42');
});

describe('cursors count code points', () => {
  it.each(['', '/* 한국어 */ ', '/* ² */ ', 'String s = "😀😀"; '])(
    'in completion after %j',
    async (before) => {
      await kernel.client.execute('int 변수값 = 1;');
      const start = [...before].length;
      const { reply } = await kernel.client.request('complete_request', {
        code: `${before}변수 + 1`,
        cursor_pos: start + 2,
      });
      expect(reply.content).toMatchObject({
        matches: ['변수값'],
        cursor_start: start,
        cursor_end: start + 2,
      });
      expect(reply.content.metadata._jupyter_types_experimental).toMatchObject([
        { text: '변수값', type: 'instance' },
      ]);
    },
  );

  it.each([
    ['²', 0],
    ['²', 1],
    ['😀', 1],
    ['x', 99],
  ])('and completion in %j at %i does not fail', async (code, cursor_pos) => {
    const { reply } = await kernel.client.request('complete_request', { code, cursor_pos });
    expect(reply.content).toMatchObject({ status: 'ok', cursor_end: Math.min(1, cursor_pos) });
  });

  it('in inspection', async () => {
    await kernel.client.execute('double[*,*] m = new double[3,5];');
    const { reply } = await kernel.client.request('inspect_request', {
      code: '"😀😀😀" + m + "abc"',
      cursor_pos: 9,
    });
    expect(reply.content.data['text/plain']).toBe('double[*,*] m\n3 × 5, replicated');
  });
});
