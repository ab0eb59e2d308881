// A grid has n^3 points, and a layer of ghost cells around them.
import { dot } from './dot.mjs';
import { Random } from './random.mjs';

const LAPLACIAN = [-8 / 3, 0, 1 / 6, 1 / 12];
const SMOOTHER = [-3 / 8, 1 / 32, -1 / 64, 0];
const RESTRICTION = [0.5, 0.25, 0.125, 0.0625];
const INTERPOLATION = [1, 0.5, 0.25, 0.125];

const grid = (n) => new Float64Array((n + 2) ** 3);
const place = (n, z, y, x) => (z * (n + 2) + y) * (n + 2) + x;

function wrap(n, u) {
  for (let z = 1; z <= n; z++) {
    for (let y = 1; y <= n; y++) {
      const at = place(n, z, y, 0);
      u[at] = u[at + n];
      u[at + n + 1] = u[at + 1];
    }
    u.copyWithin(place(n, z, 0, 0), place(n, z, n, 0), place(n, z, n + 1, 0));
    u.copyWithin(place(n, z, n + 1, 0), place(n, z, 1, 0), place(n, z, 2, 0));
  }
  u.copyWithin(0, place(n, n, 0, 0), place(n, n + 1, 0, 0));
  u.copyWithin(place(n, n + 1, 0, 0), place(n, 1, 0, 0), place(n, 2, 0, 0));
}

/** to = base + sign * (the stencil of u), where `to` has n^3 points and u is `step` times as fine. */
function apply(weights, n, step, u, to, base, sign) {
  const [w0, w1, w2, w3] = weights;
  const [dy, dz] = [step * n + 2, (step * n + 2) * (step * n + 2)];
  for (let z = 1; z <= n; z++) {
    for (let y = 1; y <= n; y++) {
      let c = step * (z * dz + y * dy + 1);
      for (let at = place(n, z, y, 1), end = at + n; at < end; at++, c += step) {
        const l = c - 1;
        const r = c + 1;
        const faces = u[c - dz] + u[c + dz] + u[c - dy] + u[c + dy] + u[l] + u[r];
        let edges = u[c - dz - dy] + u[c - dz + dy] + u[c + dz - dy] + u[c + dz + dy];
        edges += u[l - dz] + u[l + dz] + u[l - dy] + u[l + dy];
        edges += u[r - dz] + u[r + dz] + u[r - dy] + u[r + dy];
        let corners = u[l - dz - dy] + u[l - dz + dy] + u[l + dz - dy] + u[l + dz + dy];
        corners += u[r - dz - dy] + u[r - dz + dy] + u[r + dz - dy] + u[r + dz + dy];
        const value = w0 * u[c] + w1 * faces + w2 * edges + w3 * corners;
        to[at] = base ? base[at] + sign * value : value;
      }
    }
  }
}

class Level {
  constructor(n) {
    this.n = n;
    this.coarser = n > 2 ? new Level(n / 2) : null;
    [this.residual, this.correction, this.sparse] = [grid(n), grid(n), grid(n)];
  }

  findResidual(rightSide, u) {
    wrap(this.n, u);
    apply(LAPLACIAN, this.n, 1, u, this.residual, rightSide, -1);
    wrap(this.n, this.residual);
  }

  correct() {
    const { n, coarser, residual, correction, sparse } = this;
    if (!coarser) correction.fill(0);
    else {
      const m = coarser.n;
      apply(RESTRICTION, m, 2, residual, coarser.residual, null, 1);
      wrap(m, coarser.residual);
      coarser.correct();
      for (let z = 1; z <= m; z++)
        for (let y = 1; y <= m; y++)
          for (let x = 1; x <= m; x++) sparse[2 * place(n, z, y, x)] = coarser.correction[place(m, z, y, x)];
      wrap(n, sparse);
      apply(INTERPOLATION, n, 1, sparse, correction, null, 1);
      this.findResidual(residual, correction);
    }
    apply(SMOOTHER, n, 1, residual, correction, correction, 1);
  }
}

function add(to, from) {
  for (let at = 0; at < to.length; at++) to[at] += from[at];
}

export default function create(problem) {
  const n = { S: 32, W: 128, A: 256 }[problem];
  const [u, v, finest, random] = [grid(n), grid(n), new Level(n), new Random(314159265)];
  const draws = new Float64Array(n ** 3).map(() => random.draw());
  const sorted = draws.slice().sort();
  draws.forEach((draw, k) => {
    const at = place(n, Math.floor(k / n / n) + 1, (Math.floor(k / n) % n) + 1, (k % n) + 1);
    v[at] = draw <= sorted[9] ? -1 : draw >= sorted[n ** 3 - 10] ? 1 : 0;
  });
  let sum;
  return {
    setUp: () => u.fill(0),
    solve() {
      finest.findResidual(v, u);
      for (let cycle = 0; cycle < 4; cycle++) {
        finest.correct();
        add(u, finest.correction);
        finest.findResidual(v, u);
      }
      sum = 0;
      for (let z = 1; z <= n; z++) {
        for (let y = 1; y <= n; y++) {
          const line = finest.residual.subarray(place(n, z, y, 1), place(n, z, y, n + 1));
          sum += dot(line, line);
        }
      }
    },
    answer: () => [Math.sqrt(sum / n ** 3)],
  };
}
