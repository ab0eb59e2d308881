import type { SparArray } from '../../runtime/array/spar-array.ts';
import { gatheredPlanes } from '../../runtime/array/view.ts';
import { Folder } from '../support/folder.ts';
import { TestNotebook } from '../workspace/notebook.ts';

/** A notebook with a scratch folder, for which `~` stands at the start of a quoted path. */
export class DataNotebook extends TestNotebook {
  readonly folder: Folder;

  constructor(files?: Record<string, string | Buffer>) {
    super();
    this.folder = new Folder(files);
  }

  override attempt(code: string) {
    return super.attempt(code.replaceAll('"~/', `"${this.folder.root}/`));
  }

  array(name: string): SparArray {
    return this.workspace.session.evaluator.variables().get(name)!.array!.data;
  }

  /** The type and shape, and the scalars in row-major order, as text. */
  contents(name: string): { type: string; values: string[] } {
    const array = this.array(name);
    const planes = gatheredPlanes(array);
    const values = Array.from({ length: array.length }, (_, at) => planes.map((plane) => plane[at])).flat();
    return {
      type: `${array.element.name}[${array.shape}]`,
      values: values.map((value) => (Object.is(value, -0) ? '-0' : String(value))),
    };
  }

  /** What a line such as `"~/m.csv" skip=1` loads. */
  loaded(line: string, type = ''): string {
    this.run(`%load ${type} m ${line}`);
    const { type: found, values } = this.contents('m');
    return `${found} ${values.join(' ')}`;
  }
}
