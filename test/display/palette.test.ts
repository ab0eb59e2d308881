import { expect, it } from 'vitest';
import { ownershipMap, placementTable, whole } from '../../kernel/display/index.ts';
import { PALETTE } from '../../kernel/display/palette.ts';
import { contrast, draw, linearChannels } from './reading.ts';
import { cyclic, placed } from './samples.ts';

type Matrix = readonly (readonly number[])[];

/** Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB. */
const VISIONS: Record<string, Matrix> = {
  'normal vision': [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};

/** Linear RGB to XYZ, relative to the D65 white. */
const TO_XYZ: Matrix = [
  [0.4339, 0.3762, 0.1899],
  [0.2126, 0.7152, 0.0722],
  [0.0177, 0.1095, 0.8728],
];

const times = (matrix: Matrix, vector: number[]) =>
  matrix.map((row) =>
    Math.max(
      0,
      Math.min(
        1,
        row.reduce((sum, weight, k) => sum + weight * vector[k], 0),
      ),
    ),
  );

function cielab(colour: string, vision: Matrix): number[] {
  const [x, y, z] = times(TO_XYZ, times(vision, linearChannels(colour))).map((t) =>
    t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16 / 116,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

it.each(Object.entries(VISIONS))(
  'keeps the colours apart, and off the backgrounds, under %s',
  (_, vision) => {
    const distance = (a: string, b: string) =>
      Math.hypot(...cielab(a, vision).map((v, k) => v - cielab(b, vision)[k]));
    const nearest = PALETTE.flatMap((a, k) =>
      [...PALETTE.slice(0, k), '#fff', '#111', '#333'].map((b) => distance(a, b)),
    );
    expect(Math.min(...nearest)).toBeGreaterThan(12);
  },
);

const array = placed([20], [20], [cyclic(0)]);

it('gives a processor one colour in the table and in the heatmap, on either theme', async () => {
  const chips = placementTable(array).data['text/html']!.matchAll(
    /background-color:(#\w+)[^>]*><\/span>P\d+/g,
  );
  const colours = [...chips].map(([, colour]) => colour);
  expect(new Set(colours).size).toBe(PALETTE.length);
  for (const background of ['white', '#333']) {
    const marks = await draw(ownershipMap([whole(array)]), background);
    expect(marks('cells').map(({ fill }) => fill)).toEqual(colours);
  }
});

it.each(['#fff', '#333'])('writes text that can be read, on %s', async (background) => {
  const marks = await draw(ownershipMap([whole(array)]), background);
  const ratios = [
    ...marks('cells').map((cell, k) => contrast(cell.fill, marks('owners')[k].fill)),
    ...marks('labels').map((label) => contrast(label.fill, background)),
  ];
  expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
});
