/**
 * The first seven are Okabe and Ito's. The rest were picked to lie far from all before them in CIELAB, under normal
 * vision and each of the three dichromacies. The count is prime, so that where colours repeat, neighbours in a
 * processor grid still differ unless its width is a multiple of 17.
 */
export const PALETTE: readonly string[] = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#f0e442',
  '#962d69',
  '#b4e196',
  '#784b1e',
  '#5aeaf5',
  '#87a55a',
  '#f0b4b4',
  '#8796ff',
  '#5a32b4',
  '#c3d269',
  '#f07887',
];

/** A processor's place in the palette depends on its number alone, so it is the same in every output. */
export function paletteIndex(processor: number): number {
  return processor % PALETTE.length;
}

export function processorColour(processor: number): string {
  return PALETTE[paletteIndex(processor)];
}

/** A translucent form of the colour, over which the theme's own text stays readable. */
export function processorTint(processor: number): string {
  const hex = processorColour(processor);
  const channels = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return `rgba(${channels.join(',')},0.35)`;
}
