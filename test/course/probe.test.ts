import { expect, test } from 'vitest';
import { TestNotebook } from '../workspace/notebook.ts';

const BLOCKS = 'double[] <$ on=(lambda (i) P[(block i)]) $> a = new double[10];';

test('a probe gives the counts and the time of the report, and changes neither', () => {
  const [plain, probed] = ['', 'Probe.bytes(); Probe.modelSeconds();'].map((probe) => {
    const notebook = new TestNotebook();
    notebook.run(`${BLOCKS} a[:] = 1;`);
    return notebook.run(`a[1:] = a[:9]; ${probe}\na[0] = a[9]; ${probe}`).report;
  });
  expect(probed.traffic).toEqual(plain.traffic);
  expect(probed.modelSeconds).toBeCloseTo(plain.modelSeconds!, 8);
  const { report } = new TestNotebook().run(
    `${BLOCKS} a[1:] = a[:9]; System.out.print(Probe.messages() + " " + Probe.bytes());`,
  );
  expect(report.stdout).toBe('3 24');
});

test('it finds the owners of elements of arrays, views and replicas', () => {
  const { report } = new TestNotebook().run(`${BLOCKS}
    int[*,*] <$ on=(lambda (i j) P[(cyclic i), _all]) $> b = new int[3,2];
    for (i :- 0:10) System.out.print(Probe.owner(a, i));
    System.out.print(" " + Probe.owner(a.reversed(), 0) + Probe.owner(b, 1, 1) + Probe.owner(new int[2], 1) + " ");
    for (p :- 0:4) System.out.print("" + Probe.elementsOn(a, p) + Probe.elementsOn(b, p));`);
  expect(report.stdout).toBe('0001112223 320 34343212');
  expect(report.traffic.messages).toBe(0);
});

test.each([
  ['Probe.owner(a, 10)', '[10] is no index of an array of shape [10]'],
  ['Probe.owner(a, 1, 1)', '[1, 1] is no index of an array of shape [10]'],
  ['Probe.owner("a", 0)', 'only an array has a layout'],
  ['Probe.elementsOn(null, 0)', 'NullPointerException'],
  ['Probe.elementsOn(a, 4)', 'processor 4 is outside 0:4'],
])('%s is refused', (call, message) => {
  expect(new TestNotebook().failure(`${BLOCKS} ${call};`)).toContain(message);
});

test.each(['%%check', '%%explain'])('an exercise can be checked under %s', (magic) => {
  const { report, text } = new TestNotebook().run(`${magic}
    ${BLOCKS} Exercise exercise = new Exercise();
    a[1:] = a[:9];
    exercise.requireAtMost(3, 23, "Hint.");
    exercise.report("Done.");`);
  if (magic === '%%explain') expect(text).toContain('3 messages');
  else
    expect(report.stdout).toBe(
      'Not yet: it moved 24 bytes in 3 messages, and the goal is at most 23 bytes in 3 messages. Hint.\n',
    );
});
