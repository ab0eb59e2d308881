import { SparArray } from '../../array/spar-array.ts';
import type { NativeMethods } from '../../core/natives.ts';
import type { JavaString } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { withPath } from '../../data/error.ts';
import { load } from '../../data/load.ts';
import { describeFile } from '../../data/open.ts';
import { save } from '../../data/save.ts';
import { Fault } from '../../fault.ts';
import { upTo } from '../../layout/integer.ts';

function arrayIn(value: unknown): SparArray {
  if (value instanceof SparArray) return value;
  throw value === null
    ? new Fault('NullPointerException', 'the array is null')
    : new Fault('IllegalArgumentException', 'only an array is loaded or saved');
}

function elementsOf(list: unknown): unknown[] {
  const array = arrayIn(list);
  return upTo(array.length).map((k) => array.peek([k], 0));
}

export function arrayFileNatives(runtime: Runtime): NativeMethods {
  const { machine, host } = runtime;
  return {
    load(into: unknown, path: string, options: string) {
      if (runtime.journal) throw new Fault('IllegalStateException', 'a forall cannot load a file');
      withPath('load', path, () => load(machine, arrayIn(into), path, options));
      return into;
    },
    extent(like: unknown, path: string, options: string, dimension: number) {
      const { element, shape } = arrayIn(like);
      const request = { path, options, element: element.name, rank: shape.length };
      const extent = describeFile(request, host.stop).shape[dimension];
      if (extent !== undefined) return extent;
      throw new Fault(
        'IllegalArgumentException',
        `an array of rank ${shape.length} has no dimension ${dimension}`,
      );
    },
    saveAll(arrays: unknown, names: unknown, path: string, options: string) {
      const [values, texts] = [elementsOf(arrays), elementsOf(names) as (JavaString | null)[]];
      if (values.length !== texts.length || texts.includes(null))
        throw new Fault('IllegalArgumentException', 'each array needs one name');
      const members = values.map((value, k) => ({ name: texts[k]!.text, array: arrayIn(value) }));
      withPath('save', path, () => save(machine, members, path, options));
    },
  };
}
