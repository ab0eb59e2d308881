/** Computes a value when it is first asked for. If computing it asks for it again, `whenCyclic` answers. */
export function lazy<T>(compute: () => T, whenCyclic: () => T = compute): () => T {
  let state: 'new' | 'busy' | 'done' = 'new';
  let value: T;
  return () => {
    if (state === 'done') return value;
    if (state === 'busy') return whenCyclic();
    state = 'busy';
    try {
      value = compute();
      state = 'done';
      return value;
    } finally {
      if (state === 'busy') state = 'new';
    }
  };
}

export function cached<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  compute: () => V,
): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = compute()));
  return value;
}
