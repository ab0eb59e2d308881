// A complex array has its real and imaginary parts in turn. The lines along z need no transposition.
import { Random } from './random.mjs';

class Fourier {
  constructor(n, sign) {
    this.reversed = new Int32Array(n);
    this.roots = new Float64Array(2 * n);
    this.line = new Float64Array(2 * n);
    for (let k = 1; k < n; k++) this.reversed[k] = (this.reversed[k >> 1] >> 1) + ((k % 2) * n) / 2;
    for (let half = 1; half < n; half *= 2) {
      for (let k = 0; k < half; k++) {
        const angle = (sign * Math.PI * k) / half;
        this.roots.set([Math.cos(angle), Math.sin(angle)], 2 * (half + k));
      }
    }
  }

  transform(a, first, stride) {
    const { reversed, roots, line } = this;
    const n = reversed.length;
    for (let k = 0, at = 2 * first; k < n; k++, at += 2 * stride) {
      line[2 * reversed[k]] = a[at];
      line[2 * reversed[k] + 1] = a[at + 1];
    }
    for (let half = 2; half < 2 * n; half *= 2) {
      for (let start = 0; start < 2 * n; start += 2 * half) {
        for (let even = start, root = half; root < 2 * half; even += 2, root += 2) {
          const odd = even + half;
          const re = roots[root] * line[odd] - roots[root + 1] * line[odd + 1];
          const im = roots[root] * line[odd + 1] + roots[root + 1] * line[odd];
          line[odd] = line[even] - re;
          line[odd + 1] = line[even + 1] - im;
          line[even] += re;
          line[even + 1] += im;
        }
      }
    }
    for (let k = 0, at = 2 * first; k < n; k++, at += 2 * stride) {
      a[at] = line[2 * k];
      a[at + 1] = line[2 * k + 1];
    }
  }
}

function damp(spectrum, damping, field) {
  for (let at = 0; at < spectrum.length; at++) field[at] = spectrum[at] *= damping[at >> 1];
}

const squaredWave = (index, n) => (index < n / 2 ? index : index - n) ** 2;

export default function create(problem) {
  const [nx, ny, nz] = { S: [64, 64, 64], W: [128, 128, 32], A: [256, 256, 128] }[problem];
  const points = nx * ny * nz;
  const [field, spectrum] = [new Float64Array(2 * points), new Float64Array(2 * points)];
  const damping = new Float64Array(points).map((_, at) => {
    const [x, y, z] = [at % nx, Math.floor(at / nx) % ny, Math.floor(at / nx / ny)];
    return Math.exp(-4e-6 * Math.PI ** 2 * (squaredWave(x, nx) + squaredWave(y, ny) + squaredWave(z, nz)));
  });
  const [forward, inverse] = [-1, 1].map((sign) => [nx, ny, nz].map((n) => new Fourier(n, sign)));
  const checksums = [];

  function transform([alongX, alongY, alongZ], a) {
    for (let z = 0; z < nz; z++) {
      for (let y = 0; y < ny; y++) alongX.transform(a, (z * ny + y) * nx, 1);
      for (let x = 0; x < nx; x++) alongY.transform(a, z * ny * nx + x, nx);
    }
    for (let at = 0; at < ny * nx; at++) alongZ.transform(a, at, ny * nx);
  }

  return {
    setUp() {
      const random = new Random(314159265);
      for (let at = 0; at < 2 * points; at++) spectrum[at] = random.draw();
    },
    solve() {
      transform(forward, spectrum);
      for (let step = 0; step < 6; step++) {
        damp(spectrum, damping, field);
        transform(inverse, field);
        let [re, im] = [0, 0];
        for (let j = 1; j <= 1024; j++) {
          const at = 2 * ((((5 * j) % nz) * ny + ((3 * j) % ny)) * nx + (j % nx));
          re += field[at];
          im += field[at + 1];
        }
        checksums[step] = [re / points, im / points];
      }
    },
    answer: () => [...checksums[0], ...checksums[5]],
  };
}
