import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { notebook, spar, startSpar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';

const SHIFT = `final int n = 12;
double[*] <$ on=(lambda (i) P[(block i)]) $> a = new double[n];
double[*] <$ on=(lambda (i) P[(block i)]) $> b = new double[n];
foreach (i :- 1:n) a[i] = b[i - 1];
System.out.println("n = " + n);`;

const runScript = (source: string | Buffer, ...options: string[]) =>
  spar(new Folder({ 'a.spar': source }), ['run', 'a.spar', ...options]);

describe('spar run', () => {
  it('starts a Java file at main, with its arguments, its input and the classes on the source path', async () => {
    const folder = new Folder({
      'dir é/Main.java': `public class Main { public static void main(String[] args) throws Exception {
        int type = System.in.read();
        System.out.println(args[0] + args[1] + (char) type + Near.NAME + far.Far.NAME + Farther.NAME);
        System.err.println("aside"); } }`,
      'dir é/Near.java': 'class Near { static String NAME = " near"; }',
      'lib/far/Far.spar': 'package far; public class Far { public static String NAME = " far"; }',
      'more/Farther.spar': 'class Farther { static String NAME = " farther"; }',
    });
    const args = ['run', 'dir é/Main.java', '--sourcepath', 'lib', '--', '--procs', ' b '];
    expect(await spar(folder, args, { input: 'c', env: { SPARPATH: 'more' } })).toEqual({
      status: 0,
      stdout: '--procs b c near far farther\n',
      stderr: 'aside\n',
    });
  });

  it('holds arrays and objects to --heap', async () => {
    const { status, stderr } = await runScript('new double[20000000]', '--heap', '100MB');
    expect([status, stderr]).toEqual([1, expect.stringContaining('no room for 160 MB more')]);
    expect((await runScript('1', '--heap', '100')).stderr).toContain('at least 50MB');
  });

  it("prints a script's last value, and keeps what magics show off standard output", async () => {
    expect(await runScript('%processors\n6 * 7')).toEqual({
      status: 0,
      stdout: '42\n',
      stderr: '4 processors\n',
    });
  });

  it('writes a report that differs between runs only under wall and host', async () => {
    const folder = new Folder({ 'a.spar': SHIFT });
    const reportUnder = async (backend: string) => {
      const options = [
        '--procs',
        '3',
        '--no-opt',
        'owner-selection',
        '--backend',
        backend,
        '--report',
        'out/r.json',
      ];
      expect(await spar(folder, ['run', 'a.spar', ...options])).toMatchObject({
        status: 0,
        stdout: 'n = 12\n',
      });
      return JSON.parse(folder.read('out/r.json'), (key, value) =>
        key === 'wall' || key === 'host' ? undefined : value,
      );
    };
    const report = await reportUnder('js');
    const pairs = [0, 1].map((from) => ({ from, to: from + 1, messages: 1, bytes: 8 }));
    const sites = [{ source: 'a.spar', line: 4, column: 27, text: 'b[i - 1]', motion: 'fetch', bytes: 16 }];
    const traffic = { messages: 2, bytes: 16, pairs, elements: 2, sites };
    expect(report).toMatchObject({
      format: 1,
      cells: [{ status: 'ok', stdout: 'n = 12\n', processors: 3, traffic, modelSeconds: expect.any(Number) }],
    });
    expect(await reportUnder('native')).toEqual(report);
    expect(readdirSync(folder.path('out'))).toEqual(['r.json']);
  });

  it.each([
    ['int x = ;', 1, /^a\.spar:1:9: error: .*\n {2}int x = ;\n {10}\^/],
    ['int[*] a = {};\na[0] = 1;', 1, /^java\.lang\.ArrayIndexOutOfBoundsException: .*\n.*a\.spar:2/],
    ['void f() { f(); } f();', 1, /^java\.lang\.StackOverflowError/],
    ['System.exit(42);', 42, /^$/],
    ['System.exit(0); System.out.println("no");', 0, /^$/],
  ])('ends %j with status %i, and still writes the report', async (source, status, stderr) => {
    const folder = new Folder({ 'a.spar': source });
    const ended = await spar(folder, ['run', 'a.spar', '--report', 'r.json']);
    expect(ended).toEqual({ status, stdout: '', stderr: expect.stringMatching(stderr) });
    expect(folder.json('r.json').cells).toMatchObject([{ status: status ? 'error' : 'ok' }]);
  });

  it('holds back none of a large output', async () => {
    const { stdout } = await runScript(`for (i :- 0:120000) System.out.println("${'x'.repeat(99)}");`);
    expect(stdout.length).toBe(12_000_000);
  });

  it('stops quietly when its reader goes away', async () => {
    const running = startSpar(new Folder({ 'a.spar': 'while (true) System.out.println("y");' }), [
      'run',
      'a.spar',
    ]);
    await running.printed('stdout', /y/);
    running.child.stdout.destroy();
    expect(await running.ended).toMatchObject({ status: 130, stderr: '' });
  });

  const GREETING = 'String s = "é한"; // a comment\nSystem.out.println(s);\n';
  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${GREETING}`)],
    ['UTF-16 and CRLF', Buffer.from(`\ufeff${GREETING.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['big-endian UTF-16, unmarked', Buffer.from(GREETING, 'utf16le').swap16()],
    ['CR', Buffer.from(GREETING.replaceAll('\n', '\r'))],
  ])('reads a file with %s', async (_, bytes) => {
    expect(await runScript(bytes)).toEqual({ status: 0, stdout: 'é한\n', stderr: '' });
  });
});

describe('--set', () => {
  it('changes initial values, and what follows from them', async () => {
    const source = 'final int n = 1, m = 2 * n; String s = "a"; double x;\nSystem.out.println(m + s + x);';
    const { stdout } = await runScript(
      source,
      '--set',
      'n=5',
      '--set',
      's="; \\u0022 \\ =',
      '--set',
      'x=-1.0/4',
    );
    expect(stdout).toBe('10"; \\u0022 \\ =-0.25\n');
  });

  it('changes a static field', async () => {
    const source = 'class a { static final int N = 1; public static void main() { System.out.println(N); } }';
    expect((await runScript(source, '--set', 'N=7')).stdout).toBe('7\n');
  });
});

describe('spar check', () => {
  it('is silent about a right program, and runs none of it', async () => {
    const folder = new Folder({ 'a.spar': 'System.out.println(1); System.exit(9);' });
    expect(await spar(folder, ['check', 'a.spar'])).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  it('lists the errors of each cell, in the scope of the cells before', async () => {
    const cells = [
      'int a = 1;',
      '',
      'a = true;',
      { source: 'oops', tags: ['raises-exception'] },
      'a++;\n%bogus',
    ];
    const { status, stderr } = await spar(new Folder({ 'n.ipynb': notebook(...cells) }), [
      'check',
      'n.ipynb',
    ]);
    expect([status, stderr.match(/^\S+: error/gm)]).toEqual([1, ['In[2]:1:5: error', 'In[4]:2:1: error']]);
  });
});

describe('a wrong call has status 2, names the cause and runs nothing', () => {
  const files = {
    'a.spar': 'int size = 1; System.out.println("ran");',
    'latin.spar': Buffer.from('int a;\n// é', 'latin1'),
    'n.ipynb': notebook('System.out.println("ran");'),
    'cut.ipynb': '{\n "cells": [}',
    'old.ipynb': '{"nbformat": 3, "worksheets": []}',
    'odd.ipynb': '{"nbformat": 4, "cells": [{"cell_type": "code", "source": 5}]}',
    'ports.json': '{"ip": "127.0.0.1", "key": ""}',
  };

  it.each([
    ['', 'Usage: spar'],
    ['rnu a.spar', 'Did you mean run?'],
    ['run gone.spar', 'cannot read gone.spar: no such file or directory'],
    ['check ports.json', 'not a .spar, .java or .ipynb file'],
    ['run latin.spar', 'line 2 is not UTF-8'],
    ['run cut.ipynb', 'cut.ipynb is not a notebook: it is not valid JSON'],
    ['run old.ipynb', 'has notebook format 3, not 4'],
    ['run odd.ipynb', 'cells.0.source is missing or wrong'],
    ['run a.spar --procs 2x', 'a grid such as 2x4'],
    ['run a.spar --backend gpu', 'auto, js, native'],
    ['run a.spar --no-opt speed', 'owner-selection'],
    ['run a.spar --opt shadows=none', 'shadows=direct'],
    ['run a.spar --output a.pdf', 'must end in .ipynb or .html'],
    ['run a.spar --report ./a.spar', 'would overwrite'],
    ['run a.spar --report .', 'it is a folder'],
    ['run a.spar --report a.spar/r.json', 'cannot write a.spar/r.json'],
    ['run a.spar --sourcepath a.spar/lib', 'there is no folder'],
    ['run a.spar --set sise=2', 'did you mean size?'],
    ['run a.spar --set size=1;size++', 'is not an expression'],
    ['run a.spar --set size', 'expected NAME=VALUE'],
    ['run n.ipynb -- x', 'takes no arguments'],
    ['run n.ipynb --server nowhere', 'expected an address'],
    ['install --user --prefix p', 'cannot be used with'],
    ['lab gone.ipynb', 'there is no file or folder'],
    ['kernel ports.json', 'is not a connection file: shell_port is missing or wrong'],
  ])('spar %s', async (call, cause) => {
    const folder = new Folder(files);
    const ended = await spar(folder, call.split(' ').filter(Boolean), {
      env: { JUPYTER_DATA_DIR: folder.path('data') },
    });
    expect(ended).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
    expect([folder.read('a.spar'), existsSync(folder.path('data'))]).toEqual([files['a.spar'], false]);
  });
});
