"""The peers in NumPy and SciPy, with whole-array operations and library routines.

The arguments are a name, the size, and the most rounds and seconds. Each program is a generator, which sets up,
yields, solves, and yields its answer.
"""
import sys
import time

import numpy as np
import scipy.linalg
import scipy.sparse


def jacobi2(n):
    i, j = np.ogrid[:n, :n]
    u = ((i * i + 13 * j) % 100).astype(float)
    v = u.copy()
    yield
    for _ in range(100):
        v[1:-1, 1:-1] = 0.25 * (u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:])
        u, v = v, u
    yield u[n // 2, n // 2], u[1, -2]


def jacobi3(n):
    i, j, k = np.ogrid[:n, :n, :n]
    u = ((i * i + 13 * j + 29 * k) % 100).astype(float)
    v, m = u.copy(), slice(1, -1)
    yield
    for _ in range(40):
        v[m, m, m] = (u[:-2, m, m] + u[2:, m, m] + u[m, :-2, m] + u[m, 2:, m] + u[m, m, :-2] + u[m, m, 2:]) * (1 / 6)
        u, v = v, u
    yield u[n // 2, n // 2, n // 2], u[1, -2, 1]


def triad(n):
    a, b, c = np.ones(n), np.arange(n) % 7.0, 1 + np.arange(n) % 11.0
    yield
    for _ in range(40):
        np.add(b, np.multiply(c, 0.3, out=a), out=a)
        a, b = b, a
    yield b[n // 2], b[-1]


def dot(n):
    x, y = 0.1 * (np.arange(n) % 7), 1 + np.arange(n) % 11.0
    yield
    yield (sum(x @ y for _ in range(40)),)


def product(n):
    i, j = np.ogrid[:n, :n]
    a, b = 0.1 * ((i + 3 * j) % 17), (5 * i + j) % 13.0
    yield
    c = a @ b
    yield c[1, -2], c.sum()


def lu(n):
    i, j = np.ogrid[:n, :n]
    a = (i * i + 7 * i * j + 3 * j * j + j) % 10007 * (i + 2 * j + 1) % 10009 / 10009 - 0.5
    yield
    factors, _ = scipy.linalg.lu_factor(a)
    yield factors[n // 2, n // 2], factors[-1, n // 2], factors[-1, -1]


def cg(n):
    rows = np.arange(n)
    columns = (rows[:, None] + [0, 1, -1, 97, -97, 3137, -3137]) % n
    values = np.full(columns.shape, -1.0)
    values[:, 0] = 6.01 + 0.01 * (rows % 3)
    matrix = scipy.sparse.csr_matrix((values.ravel(), columns.ravel(), 7 * np.arange(n + 1)))
    x, r = np.zeros(n), 1 + rows % 1000.0
    p = r.copy()
    yield
    rho = r @ r
    for _ in range(50):
        q = matrix @ p
        alpha, before = rho / (p @ q), rho
        x += alpha * p
        r -= alpha * q
        rho = r @ r
        p = r + rho / before * p
    yield x[0], x[n // 2 + 500]


def ft(problem):
    nz, ny, nx = shape = {"S": (64, 64, 64), "W": (32, 128, 128), "A": (128, 256, 256)}[problem]
    # Products wrap modulo 2^64, which keeps them right modulo 2^46.
    states = np.cumprod(np.full(2 * nx * ny * nz, 5**13, np.uint64)) * np.uint64(314159265) % np.uint64(2**46)
    field = (states / 2**46).view(complex).reshape(shape)
    z, y, x = np.ix_(*(np.fft.fftfreq(n, 1 / n) for n in shape))
    damping, j = np.exp(-4e-6 * np.pi**2 * (x * x + y * y + z * z)), np.arange(1, 1025)
    yield
    spectrum, sums = np.fft.fftn(field), []
    for _ in range(6):
        spectrum *= damping
        sums.append(np.fft.ifftn(spectrum)[5 * j % nz, 3 * j % ny, j % nx].sum())
    yield sums[0].real, sums[0].imag, sums[-1].real, sums[-1].imag


name, size, most_rounds, most_seconds = sys.argv[1:]
end, times = time.perf_counter() + float(most_seconds), []
while len(times) < int(most_rounds) and time.perf_counter() < end:
    steps = globals()[name](int(size) if size.isdigit() else size)
    next(steps)
    start = time.perf_counter()
    answer = next(steps)
    times.append(1e3 * (time.perf_counter() - start))
print(*times)
print(*answer)
