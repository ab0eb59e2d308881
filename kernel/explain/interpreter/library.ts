/** The library, where following its Spar code is not possible or of no use. Nothing here reaches the outside. */
import type { Procedure } from '../../../compiler/ir/ir.ts';
import { SparArray } from '../../../runtime/array/spar-array.ts';
import { baseOf } from '../../../runtime/array/view.ts';
import { Exit } from '../../../runtime/core/exceptions.ts';
import type { JavaObject, JavaString, Reference } from '../../../runtime/core/objects.ts';
import { upTo } from '../../../runtime/layout/integer.ts';
import { checkCopy, COPY_SITE, endangered } from '../../../runtime/library/natives/arraycopy.ts';
import { Phantom } from '../state/phantom.ts';
import { isInert, isObject, positionText, Unfollowable, Unknown, unknownAmong } from '../state/values.ts';
import type { Value } from '../state/values.ts';
import { callArrayFile } from './array-files.ts';
import { load, store } from './arrays.ts';
import { unknownResults } from './calls.ts';
import { callCollective } from './collectives.ts';
import type { Interpreter } from './interpreter.ts';
import { copyOf } from './intrinsics.ts';
import { nonNull } from './objects.ts';

type Native = (interpreter: Interpreter, operands: readonly Value[]) => Value | void;

/** Natives that only compute a value, which the runtime's own can therefore give. */
const COMPUTING =
  /^(java\.lang\.(Math|Character|Double|Float|Class|String)\.(?!intern$)|spar\.(text|lang\.Complex)\.|java\.lang\.Object\.getClass$)/;
/** Natives whose results come from outside the program, or that would change something there. */
const OUTSIDE = /^java\.(io\.|lang\.StandardInput\.)/;
const UNTOLD =
  /^spar\.lang\.Probe\.|\.(intern|hashCode|identityHashCode|currentTimeMillis|nanoTime|freshSeed|frames)$/;
const STEPS_PER_COPIED_ELEMENT = 6;

function resultOfCall({ findings: { site } }: Interpreter): Unknown {
  return new Unknown({ value: site.text, origin: `which is called at ${positionText(site)}` });
}

function arraycopy(interpreter: Interpreter, operands: readonly Value[]): void {
  const { model, doubts, findings } = interpreter;
  const [source, from, target, to, count] = operands as [Phantom, number, Phantom, number, number];
  let unknown = unknownAmong(operands);
  if (unknown) doubts.mayFail(unknown);
  const isChecked = !unknown && checkCopy(source, from, target, to, count).isChecked;
  if (!unknown && count * STEPS_PER_COPIED_ELEMENT > interpreter.budget.following)
    unknown = new Unknown({ value: findings.site.text, origin: 'which copies too many elements to follow' });
  const isPlaced = (array: Value) =>
    array instanceof Phantom ? Boolean(array.distribution ?? array.view) : !isInert(array);
  const isCounted = isChecked || interpreter.isJournaled || isPlaced(source) || isPlaced(target);
  if (unknown) {
    if (isCounted && (isPlaced(source) || model.elements.seesAllStores)) findings.gap('schedule', unknown);
    if (target instanceof Phantom) target.forget(unknown, unknown);
    else if (!isInert(target)) throw new Unfollowable(unknown.cause);
    return;
  }
  const { element } = source;
  const accesses = element.planes.map((_, plane) => {
    const site = isCounted && plane === 0 ? COPY_SITE : undefined;
    return { element, plane, site, operand: true, covariant: isChecked };
  });
  const saved = endangered(source, from, target, count) as Value[][] | undefined;
  for (let step = 0; step < count; step++) {
    interpreter.poll();
    const k = source === target && to > from ? count - 1 - step : step;
    for (const access of accesses) {
      const loaded = load(interpreter, access, source, [from + k]);
      store(interpreter, access, target, [to + k], saved ? saved[k][access.plane] : loaded);
    }
  }
}

const OWN: Readonly<Record<string, Native>> = {
  'java.io.PrintStream.writeText': () => {},
  'java.io.PrintStream.writeByte': () => {},
  'java.lang.Throwable.fillInStackTrace': (_, [self]) => self,
  'java.lang.System.arraycopy': arraycopy,
  'java.lang.System.exit'(_, [status]) {
    throw new Exit(Number(status));
  },
  'java.lang.System.console': ({ objects, library }, [$descriptor]) =>
    Object.assign(objects.allocate(library.classNamed('java.io.PrintStream')), { $descriptor }),
  'java.lang.String.setText'({ objects, memory }, [self, text]) {
    memory.fieldsOf(self as JavaString).spoiled = objects.unknownIn(text);
    (self as JavaString).text = (nonNull(text) as JavaString).text ?? '';
  },
  'java.lang.Object.shallowCopy'(interpreter, [original]) {
    if (!isObject(original)) return original instanceof Phantom ? copyOf(interpreter, original) : original;
    const { objects, linker, memory } = interpreter;
    const type = linker.classOf(original.javaClass);
    const copy = objects.allocate(type);
    for (const field of type.fields()) memory.fieldsOf(copy).put(field, memory.fieldsOf(original).get(field));
    return copy;
  },
  'spar.disk.InCore.enter': ({ model }) => model.disks.pager.enterBlock(),
  'spar.disk.InCore.leave': ({ model }) => model.disks.pager.leaveBlock(),
  'spar.lang.Mesh.processors': ({ model }) => model.processors.count,
  'java.util.Random.noteSeed': () => {},
  'spar.lang.RandomFill.noteSeed': () => {},
  'java.util.Arrays.newLike': ({ memory }, operands) =>
    unknownAmong(operands)?.wild ??
    new Phantom(memory, (nonNull(operands[0]) as Phantom).element, [operands[1] as number]),
};

function elementsOf(array: Phantom): Value[] {
  return upTo(array.length).map((k) => array.get(k * array.element.planes.length));
}

/** An operand as a native takes it. Only arrays of characters and of bytes are looked into. */
function realOperand(interpreter: Interpreter, value: Value): Reference | Value {
  if (!(value instanceof Phantom)) return interpreter.objects.unknownIn(value) ?? value;
  if (value.element.name !== 'char' && value.element.name !== 'byte') return value;
  interpreter.steps += value.length;
  interpreter.poll();
  const elements = elementsOf(value);
  const real = new SparArray(value.element, value.shape);
  elements.forEach((element, k) => (real.data[k] = Number(element)));
  return unknownAmong(elements) ?? real;
}

function compute(interpreter: Interpreter, procedure: Procedure, given: readonly Value[]): readonly Value[] {
  const { runtime } = interpreter.linker;
  const { className, name, overload, textParameters } = procedure.native!;
  const operands = given.map((value) => realOperand(interpreter, value));
  const unknown = unknownAmong(operands);
  if (unknown) {
    if (procedure.parameters.includes('ref') && operands.length > 1) interpreter.doubts.mayFail(unknown);
    return unknownResults(procedure, unknown.inert);
  }
  const native = runtime.native(className, name, overload) as (...operands: unknown[]) => unknown;
  const result = native(
    ...operands.map((value, k) => {
      if (textParameters[k]) return (nonNull(value) as JavaString).text;
      return procedure.parameters[k] === 'boolean' ? Boolean(value) : value;
    }),
  );
  return procedure.results.map((type, k, { length }) => {
    const value = length === 1 ? result : (result as unknown[])[k];
    if (type === 'float' || type === 'int')
      return type === 'int' ? Number(value) | 0 : Math.fround(Number(value));
    const { memory } = interpreter;
    return typeof value === 'string' ? runtime.string(value) : memory.mirror(value ?? null, memory.now);
  });
}

export function callNative(
  interpreter: Interpreter,
  procedure: Procedure,
  operands: readonly Value[],
): readonly Value[] {
  const name = `${procedure.native!.className}.${procedure.native!.name}`;
  if (procedure.isLibrary && Object.hasOwn(OWN, name)) return [OWN[name](interpreter, operands) ?? null];
  if (
    procedure.isLibrary &&
    callCollective(interpreter, procedure.native!, operands, () => resultOfCall(interpreter))
  )
    return [null];
  // Drawing is no traffic, and changes nothing.
  if (procedure.isLibrary && procedure.native!.className === 'spar.lang.Figure') return [null];
  if (procedure.isLibrary && COMPUTING.test(name)) return compute(interpreter, procedure, operands);
  const unknown = resultOfCall(interpreter);
  if (procedure.isLibrary && procedure.native!.className === 'spar.lang.ArrayFile')
    return [callArrayFile(interpreter, procedure.native!.name, operands, unknown)];
  if (!procedure.isLibrary || !(OUTSIDE.test(name) || UNTOLD.test(name)))
    throw new Unfollowable(unknown.cause);
  if (OUTSIDE.test(name)) interpreter.doubts.mayFail(unknown);
  return unknownResults(procedure, unknown);
}

/**
 * Gives the results of a call that has an unknown operand, and that can reach nothing of the program's but the text
 * of a buffer. To follow `println(x)` for an unknown `x` would take long, and teach nothing.
 */
export function skipLibraryCall(
  interpreter: Interpreter,
  procedure: Procedure,
  operands: readonly Value[],
): readonly Value[] | undefined {
  const { memory, doubts, objects } = interpreter;
  const [receiver = null] = operands;
  const { name } = procedure;
  const isBuffer = isObject(receiver) && /^java\.lang\.String(Buffer|Builder)$/.test(receiver.javaClass.name);
  const isConsole =
    isObject(receiver) && Boolean(receiver.$descriptor) && name.startsWith('java.io.PrintStream.');
  const formats = /\.(printf|format|formatted)$/.test(name);
  const others = operands
    .slice(isBuffer || isConsole ? 1 : 0)
    .flatMap((value) =>
      formats && value instanceof Phantom && !baseOf(value).distribution ? elementsOf(value) : [value],
    );
  if (name.endsWith('.<init>') || !others.every(isInert)) return undefined;
  const unknown =
    unknownAmong([receiver, ...others].map((value) => objects.unknownIn(value))) ??
    (isBuffer || isConsole ? doubts.current : undefined);
  if (!unknown) return undefined;
  if (isBuffer) memory.fieldsOf(receiver as JavaObject).spoiled = unknown.inert;
  else if (/\.parse/.test(name)) doubts.mayFail(unknown);
  return unknownResults(procedure, unknown.inert);
}
