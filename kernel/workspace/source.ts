import type { Source } from '../../compiler/source.ts';

export function dialectOf(path: string): Source['dialect'] {
  return /\.java$/i.test(path) ? 'java' : 'spar';
}
