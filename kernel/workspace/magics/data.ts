// The compiler has put code before these lines, which has just run. The actions only say what that did.
import { remarkOn } from '../../../runtime/data/load.ts';
import { spanText } from '../../../compiler/source.ts';
import { formatShape, oneLine, plural } from '../../display/format.ts';
import { sentence } from '../../display/table.ts';
import type { LineMagic } from './magic.ts';

const code = (text: string) => ({ text: oneLine(text, 200), code: true });

export const load: LineMagic = {
  name: '%load',
  parameters: '[TYPE] NAME … "PATH" [OPTION=VALUE …] [PLACEMENT]',
  summary: 'Declares an array, and reads it from a .npy, .npz, CSV, TSV or Matrix Market file.',
  example: 'int[] v = {1, 2, 3, 4};\n%save v "v.npy"\n%load w "v.npy" on=(lambda (i) P[(block i)])',
  prepare({ data }) {
    return ({ session, show }) => {
      for (const name of data!.arrays.map(({ span }) => spanText(span))) {
        const { type, array } = session.evaluator.variables().get(name)!;
        const { shape } = array!.data;
        const size = shape.length === 1 ? plural(shape[0], 'element') : formatShape(shape);
        const remark = remarkOn(array!.data);
        if (session.auto)
          show(sentence('Loaded ', code(`${type} ${name}`), `, ${size}.${remark ? ` ${remark}` : ''}`));
      }
    };
  },
};

export const save: LineMagic = {
  name: '%save',
  parameters: 'ARRAY … "PATH" [OPTION=VALUE …]',
  summary: 'Writes an array to a .npy, CSV, TSV or Matrix Market file, or several to a .npz file.',
  example: 'int[] v = {1, 2, 3, 4};\n%save v "v.csv"',
  prepare({ data }) {
    return ({ session, show }) => void (session.auto && show(sentence('Saved ', code(data!.path), '.')));
  },
};
