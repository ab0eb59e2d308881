import { upTo } from '../../runtime/layout/integer.ts';

const ORDERS = ['ijk', 'jki', 'kji', 'ikj', 'kij', 'jik'];

/**
 * Twelve arrays of rank 3, each with its own order of dimensions and its own offset. Each is computed from the two
 * before it. `blur` adds neighbours in all three directions, so that no layout is free of traffic.
 */
export function twelveArrays(n: number, blur: boolean): string {
  const reference = (array: number, shifted = '') => {
    const subscript = (index: string) => `${index}+${(array % 4) + Number(index === shifted)}`;
    return `a${array}[${[...ORDERS[array % ORDERS.length]].map(subscript)}]`;
  };
  const declarations = upTo(12).map(
    (array) => `double[*,*,*] a${array} = new double[${upTo(3).fill(n + 4)}];`,
  );
  const loops = upTo(10).map((array) => {
    const neighbours = blur ? [reference(array, 'ijk'[array % 3])] : [];
    const operands = [reference(array + 1), reference(array), ...neighbours];
    return `foreach (i :- 0:${n}, j :- 0:${n}, k :- 0:${n}) ${reference(array + 2)} = ${operands.join(' + ')};`;
  });
  return [...declarations, ...loops].join('\n');
}
