import { captureTrace, traceLines, type Throwable } from '../../core/exceptions.ts';
import type { NativeMethods } from '../../core/natives.ts';
import { classOf, referenceIn, type JavaObject, type JavaType } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';

export function objectNatives(runtime: Runtime): NativeMethods {
  return {
    getClass: (self: JavaObject) => runtime.classObject(classOf(self)),
    hashCode: (self: JavaObject) => runtime.identityHash(self),
    shallowCopy: (original: JavaObject) => runtime.clone(original),
  };
}

/** Without package and enclosing classes, and empty for an anonymous class. Template arguments stay. */
function simpleName(type: JavaType): string {
  // The last dot or dollar that is not between the brackets of template arguments ends the qualifier.
  if (type.kind === 'class') {
    let [depth, start] = [0, 0];
    for (const { 0: mark, index } of type.name.matchAll(/\(\||\|\)|\.|\$\d*/g)) {
      if (mark === '(|' || mark === '|)') depth += mark === '(|' ? 1 : -1;
      else if (depth === 0) start = index + mark.length;
    }
    return type.name.slice(start);
  }
  const inner = referenceIn(type.element);
  const brackets = type.rank === 1 ? '[]' : `[${new Array(type.rank).fill('*').join()}]`;
  // The outermost brackets come first.
  const name = inner ? simpleName(inner) : type.element.name;
  return name.replace(/(\[[*,]*\])*$/, (innerBrackets) => brackets + innerBrackets);
}

export function classNatives(runtime: Runtime): NativeMethods {
  const typeOf = (self: JavaObject) => self.state as JavaType;
  return {
    getName: (self: JavaObject) => runtime.intern(typeOf(self).name),
    getSimpleName: (self: JavaObject) => simpleName(typeOf(self)),
    isInterface(self: JavaObject) {
      const type = typeOf(self);
      return type.kind === 'class' && type.isInterface;
    },
    isPrimitive: (self: JavaObject) =>
      /^(boolean|byte|short|char|int|long|float|double|complex|void)$/.test(typeOf(self).name),
  };
}

export function throwableNatives(): NativeMethods {
  return {
    fillInStackTrace(self: Throwable) {
      captureTrace(self);
      return self;
    },
    frames: (self: Throwable) => [...traceLines(self), ''].join('\n'),
  };
}
