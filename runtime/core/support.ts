/** All that generated code can use by name: its helpers, and the intrinsics of the IR. */
import { setRoom } from '../array/elastic.ts';
import { checkedLength, SparArray } from '../array/spar-array.ts';
import { Fault, pollStop } from '../fault.ts';
import { PlacementError } from '../layout/processors.ts';
import { ProgressBoard } from '../progress/board.ts';
import { sharesIn } from '../layout/uneven.ts';
import { copyIn, redistribute, type Request } from '../schedule/redistribution.ts';
import * as arithmetic from './arithmetic.ts';
import * as arrays from './arrays.ts';
import { isCatchable } from './exceptions.ts';
import { Journal } from './journal.ts';
import * as long from './long.ts';
import { debugNumberText, doubleToText, floatToText } from './number-text.ts';
import { classOf, type JavaString, type JavaType, type Reference } from './objects.ts';
import { doubleResults, intResults, referenceResults } from './routine.ts';
import type { Runtime } from './runtime.ts';
import { VIEW_HELPERS, viewMakers } from './views.ts';

const STATELESS = {
  ...arithmetic,
  ...arrays,
  ...long,
  ...VIEW_HELPERS,
  imul: Math.imul,
  fround: Math.fround,
  intResults,
  doubleResults,
  referenceResults,
  doubleToText,
  floatToText,
  isCatchable,
  Journal,
  SparArray,
  setRoom,
  getRoom: (array: SparArray) => array.room,
  fitRoom: (array: SparArray) => setRoom(array, 0),
  checkShape: (...shape: number[]) => void checkedLength(shape),
  nullPointer(): never {
    throw new Fault('NullPointerException', '');
  },
  badCast(value: NonNullable<Reference>, type: JavaType): never {
    throw new Fault(
      'ClassCastException',
      `class ${classOf(value).name} cannot be cast to class ${type.name}`,
    );
  },
  badPlacement(message: string): never {
    throw new PlacementError(message);
  },
};

export function supportFor(runtime: Runtime): Readonly<Record<string, unknown>> {
  const { machine, host } = runtime;
  return {
    ...STATELESS,
    ...viewMakers({ machine, read: (array, index, site) => machine.elements.load(array, index, 0, site) }),
    runtime,
    machine,
    ledger: machine.ledger,
    operations: machine.ledger.sequentialOperations,
    elements: machine.elements,
    sequential: machine.sequential,
    runner: machine.runner,
    placedWork: machine.placedWork,
    copyIn,
    sharesIn,
    redistribute(request: Request, ...neighbours: (SparArray | null)[]): void {
      machine.lastRedistribution = redistribute(machine, request, neighbours);
    },
    stop: host.stop,
    interrupt: () => pollStop(host.stop),
    board: ProgressBoard.beside(host.stop),
    boardFields: ProgressBoard.beside(host.stop).fields,
    string: (text: string) => runtime.string(text),
    textOf: (value: Reference) => runtime.textOf(value),
    classObject: (type: JavaType) => runtime.classObject(type),
    clone: (array: SparArray) => arrays.cloneArray(machine, array),
    setSize: (array: SparArray, ...shape: number[]) => machine.resize(array, shape),
    debugNumber: (value: number) => runtime.string(debugNumberText(value)),
    debugPrint(stream: number, { text }: JavaString): void {
      if (stream !== 1 && stream !== 2) {
        throw new Fault(
          'IllegalArgumentException',
          `the stream must be 1 (output) or 2 (error), not ${stream}`,
        );
      }
      host.write(stream === 1 ? 'stdout' : 'stderr', text);
    },
  };
}
