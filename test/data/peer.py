"""NumPy's and SciPy's side of peers.test.ts: `write FOLDER` or `read FILE...`. Both print what the files hold."""
import json, os, sys
import numpy as np
import scipy.io, scipy.sparse

ELEMENTS = {'b1': 'boolean', 'i1': 'byte', 'u1': 'short', 'i2': 'short', 'u2': 'int', 'i4': 'int', 'u4': 'long', 'i8': 'long',
            'u8': 'long', 'f2': 'float', 'f4': 'float', 'f8': 'double', 'g': 'double', 'c8': 'complex', 'c16': 'complex', 'G': 'complex'}
random = np.random.default_rng(1)


def described(array):
    flat = array.ravel()
    if array.dtype.kind == 'c':
        flat = np.stack([flat.real, flat.imag], axis=1).ravel()
    texts = [repr(float(x)) if flat.dtype.kind == 'f' else str(int(x)) for x in flat]
    return {'shape': array.shape, 'dtype': array.dtype.name, 'values': texts}


def sample(code, shape):
    dtype = np.dtype(code)
    if dtype.kind in 'iu':
        low, high = np.iinfo(dtype).min, min(np.iinfo(dtype).max, 2**63 - 1)
        array = random.integers(low, high, shape, dtype=dtype, endpoint=True)
        array.flat[:2] = low, high
    elif dtype.kind == 'b':
        array = random.random(shape) < 0.5
    else:
        array = (random.normal(size=shape) + (1j * random.normal(size=shape) if dtype.kind == 'c' else 0)).astype(dtype) / dtype.type(3)
        array.flat[:5] = np.nan, np.inf, -np.inf, -0.0, 1e-7
    return array


def write():
    def npy(name, array, element, version=None):
        with open(name, 'wb') as file:
            np.lib.format.write_array(file, array, version)
        return name, element, array

    for k, (code, element) in enumerate(ELEMENTS.items()):
        for order, word in ('<', 'little'), ('>', 'big'):
            array = sample(code, (3, 5, 2)).astype(np.dtype(code).newbyteorder(order))
            yield npy(f'{k}-{word}.npy', np.asfortranarray(array) if (k + len(word)) % 2 else array, element, (1 + k % 3, 0))
    yield npy('empty.npy', np.zeros((0, 3)), 'double')
    yield npy('scalar.npy', np.array(2.5), 'double')[:2] + (np.array([2.5]),)

    matrix, other = sample('f8', (4, 4)), sample('i4', (6,))
    np.savez('one.npz', matrix)
    np.savez_compressed('two.npz', other=other, m=matrix)
    np.savetxt('spaces.txt', matrix, header='a b c d')
    np.savetxt('commas.csv.gz', matrix, delimiter=',')
    np.savetxt('tabs.tsv', matrix, delimiter='\t', header='a\tb\tc\td', comments='')
    for name in 'one.npz', 'two.npz', 'spaces.txt', 'commas.csv.gz', 'tabs.tsv':
        yield name, 'double', matrix
    numbers = random.normal(size=(4, 4)) + 1j * random.normal(size=(4, 4))
    np.savetxt('complex.csv', numbers, delimiter=',')
    yield 'complex.csv', 'complex', numbers

    sparse = np.where(random.random((4, 4)) < 0.6, numbers, 0)
    whole = (10 * sparse.real).astype(np.int64)
    matrices = {'general': (sparse.real[:, :3], 'double'), 'symmetric': (whole + whole.T, 'long'),
                'skew-symmetric': (sparse.real - sparse.real.T, 'double'), 'hermitian': (sparse + sparse.conj().T, 'complex')}
    for symmetry, (dense, element) in matrices.items():
        for form, value in ('array', dense), ('coordinate', scipy.sparse.coo_matrix(dense)):
            name = f'{symmetry}-{form}.mtx'
            scipy.io.mmwrite(name, value, symmetry=symmetry)
            back = scipy.io.mmread(name)
            yield name, element, back if form == 'array' else back.toarray()
    scipy.io.mmwrite('pattern.mtx', scipy.sparse.coo_matrix(whole), field='pattern')
    yield 'pattern.mtx', 'double', (whole != 0) * 1.0
    for form, dense, element in ('csr', sparse.real[:3], 'double'), ('csc', sparse[:3], 'complex'), ('coo', whole[:3], 'long'):
        scipy.sparse.save_npz(f'{form}.npz', scipy.sparse.coo_matrix(dense).asformat(form))
        yield f'{form}.npz', element, dense

    np.save('objects.npy', np.array([{}, 1], dtype=object))
    np.savez('objects.npz', np.array([{}, 1], dtype=object))
    np.save('records.npy', np.zeros(2, dtype=[('x', 'f8')]))
    np.save('strings.npy', np.array(['a']))
    np.save('huge.npy', np.array([1, 2**63], dtype='u8'))


def read(path):
    ending = path.rsplit('.', 1)[1]
    if ending == 'npz':
        return np.load(path)['m']
    if ending in ('csv', 'tsv'):
        dtype = complex if 'complex' in path else np.int64 if 'long' in path else np.float32 if 'float' in path else float
        return np.loadtxt(path, delimiter=',' if ending == 'csv' else '\t', dtype=dtype)
    return np.load(path) if ending == 'npy' else scipy.io.mmread(path).astype(np.float32) if 'float' in path else scipy.io.mmread(path)


np.seterr(all='ignore')
if sys.argv[1] == 'write':
    os.chdir(sys.argv[2])
    print(json.dumps([{'name': name, 'element': element, **described(array)} for name, element, array in write()]))
else:
    print(json.dumps([described(read(path)) for path in sys.argv[2:]]))
