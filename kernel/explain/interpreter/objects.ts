/** Objects, classes and exceptions. */
import type { Class, Procedure, Selector } from '../../../compiler/ir/ir.ts';
import { visit } from '../../../compiler/ir/walk.ts';
import type { JavaClass, JavaObject } from '../../../runtime/core/objects.ts';
import { Fault } from '../../../runtime/fault.ts';
import { describeFailure, isFailure } from '../state/doubts.ts';
import { isObject, Thrown, Unfollowable, Unknown, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';

export function nonNull(value: Value): NonNullable<Value> {
  if (value === null) throw new Fault('NullPointerException', '');
  return value;
}

/** Whether it does the same whenever it runs, and sends nothing. */
function isTimeless(initializer: Procedure): boolean {
  let timeless = true;
  visit(initializer.isLibrary ? [] : initializer.definition()!.body, {
    expression(node) {
      const readsState = node.kind === 'load' || (node.kind === 'read' && node.variable.storage === 'global');
      timeless &&= !readsState && node.kind !== 'call' && node.kind !== 'virtualCall';
    },
  });
  return timeless;
}

export class Objects {
  /** The classes whose initialisers the prediction has started, and whether those have ended. */
  private readonly started = new Map<Class, boolean>();

  constructor(private readonly interpreter: Interpreter) {}

  allocate(type: Class): JavaObject {
    const { linker, memory } = this.interpreter;
    const object = new (linker.type(type) as JavaClass).Instance();
    memory.fieldsOf(object, memory.now);
    this.interpreter.steps += 4;
    return object;
  }

  isInitialized(type: Class): boolean {
    return this.started.get(type) ?? this.interpreter.linker.isInitialized(type);
  }

  /** One that may not happen is taken to have happened, since any use of the class would see to that. */
  initialize(type: Class): void {
    const { linker, doubts, findings, calls } = this.interpreter;
    const live = linker.type(type) as JavaClass;
    if (live.isStarted || this.started.has(type)) return;
    if (live.outcome === 'failed')
      throw new Fault('NoClassDefFoundError', `Could not initialize class ${type.name}`);
    this.started.set(type, false);
    if (type.superclass) this.initialize(type.superclass);
    const [initializer, doubt] = [type.initializer(), doubts.current];
    if (initializer && doubt && !isTimeless(initializer)) findings.gap('runs', doubt);
    try {
      if (initializer) doubts.beforehand(() => calls.call(initializer, []));
    } catch (thrown) {
      throw isFailure(thrown)
        ? new Unfollowable({ value: type.name, origin: 'whose initialiser fails' })
        : thrown;
    }
    this.started.set(type, true);
  }

  /** The receiver is known. */
  methodOf(receiver: Value, selector: Selector): Procedure {
    const { linker, library } = this.interpreter;
    const known = nonNull(receiver);
    const type = isObject(known) ? linker.classOf(known.javaClass) : library.classNamed('java.lang.Object');
    return type.method(selector);
  }

  /** What makes a value unknown: itself, or the text of a string or a buffer. */
  unknownIn(value: Value): Unknown | undefined {
    if (value instanceof Unknown) return value;
    return isObject(value) ? this.interpreter.memory.fieldsOf(value).spoiled : undefined;
  }

  /** Java's string conversion. The result is a string with a known text, or unknown. */
  stringOf(value: Value): Value {
    const { linker, library, calls } = this.interpreter;
    const isText = (each: Value) => each === null || (isObject(each) && 'text' in each);
    const [string] = isText(value)
      ? [value]
      : calls.callVirtual(library.selector('java.lang.Object', 'toString'), [value], 1);
    return this.unknownIn(string)?.inert ?? string ?? linker.string('null');
  }

  /** What a `catch` receives. */
  exceptionFor(failure: Thrown | Error): JavaObject {
    if (failure instanceof Thrown) return failure.exception;
    const { linker, library, calls } = this.interpreter;
    const { className, message } = describeFailure(failure);
    const type = library.classNamed(className);
    this.initialize(type);
    const exception = this.allocate(type);
    const text = message ? linker.runtime.string(message) : null;
    calls.call(library.constructorTaking(className, 'String'), [exception, text]);
    return exception;
  }
}
