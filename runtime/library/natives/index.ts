/** The native methods of the library, by class. */
import { SparArray } from '../../array/spar-array.ts';
import type { NativeLibrary } from '../../core/natives.ts';
import { arrayFileNatives } from './array-files.ts';
import { characterNatives } from './character.ts';
import { collectiveNatives } from './collectives.ts';
import { printStreamNatives, standardInputNatives } from './console.ts';
import { figureNatives } from './figures.ts';
import { fileNatives, handleNatives } from './files.ts';
import { decimalNatives, doubleNatives, floatNatives } from './floating-point.ts';
import { mathNatives } from './math.ts';
import { classNatives, objectNatives, throwableNatives } from './objects.ts';
import { probeNatives } from './probe.ts';
import { seedNatives } from './random.ts';
import { stringNatives } from './string.ts';
import { systemNatives } from './system.ts';

export const NATIVES: NativeLibrary = {
  'java.io.File': fileNatives,
  'java.io.Handle': handleNatives,
  'java.io.PrintStream': printStreamNatives,
  'java.lang.Character': characterNatives,
  'java.lang.Class': classNatives,
  'java.lang.Double': doubleNatives,
  'java.lang.Float': floatNatives,
  'java.lang.Math': mathNatives,
  'java.lang.Object': objectNatives,
  'java.lang.StandardInput': standardInputNatives,
  'java.lang.String': stringNatives,
  'java.lang.System': systemNatives,
  'java.lang.Throwable': throwableNatives,
  'java.util.Arrays': () => ({
    newLike: ({ element }: SparArray, length: number) => new SparArray(element, [length]),
  }),
  'java.util.Random': seedNatives,
  'spar.lang.RandomFill': seedNatives,
  'spar.disk.InCore': ({ machine: { disks } }) => ({
    enter: () => disks.pager.enterBlock(),
    leave: () => disks.pager.leaveBlock(),
  }),
  ...collectiveNatives(),
  'spar.lang.ArrayFile': arrayFileNatives,
  'spar.lang.Complex': () => ({ imag: (_real: number, imaginary: number) => imaginary }),
  'spar.lang.Figure': figureNatives,
  'spar.lang.Probe': probeNatives,
  'spar.text.Decimal': decimalNatives,
};
