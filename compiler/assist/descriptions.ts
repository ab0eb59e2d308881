/** Declarations as their users need to see them. */
import type { Callable } from '../check/declarations/method.ts';
import { ERROR, typeName, type Type } from '../check/types.ts';
import type { Declared } from '../check/world.ts';
import { spanText } from '../source.ts';

export interface Description {
  readonly signature: string;
  readonly doc?: string;
}

export function describeVariable(name: string, type: Type, doc?: string): Description {
  return { signature: type === ERROR ? name : `${typeName(type)} ${name}`, doc };
}

export function describeClass(declared: Declared): Description {
  const { isInterface, superclass, interfaces } = declared.declaration;
  const parents = (word: string, types: typeof interfaces) =>
    types.length > 0 ? ` ${word} ${types.map(({ span }) => spanText(span)).join(', ')}` : '';
  const name = declared.kind === 'template' ? declared.display : declared.displayName;
  const signature =
    `${isInterface ? 'interface' : 'class'} ${name}` +
    parents('extends', superclass ? [superclass] : []) +
    parents(isInterface ? 'extends' : 'implements', interfaces);
  return { signature, doc: declared.doc };
}

/** As written, placements included, except in an instance of a template, whose types say more. */
function signatureOf(method: Callable): string {
  const { declaration, owner } = method;
  const isInstance = method.kind === 'method' && owner?.scope.instance !== undefined;
  const parameters = isInstance
    ? method.parameters.map(({ type, name }) => `${typeName(type)} ${name}`)
    : declaration.parameters.map(({ span }) => spanText(span).replace(/\s+/g, ' '));
  const thrown = declaration.throws.map(({ span }) => spanText(span)).join(', ');
  const rest = `(${parameters.join(', ')})${thrown && ` throws ${thrown}`}`;
  if (declaration.kind === 'constructor') return `new ${owner!.displayName}${rest}`;
  const result = method.kind === 'method' ? typeName(method.result) : spanText(declaration.result.span);
  const modifier = owner && method.isStatic ? 'static ' : '';
  return `${modifier}${result} ${owner ? `${owner.displayName}.` : ''}${method.name}${rest}`;
}

/** A method without a comment has that of the one that it overrides. */
function docOf(method: Callable): string | undefined {
  return (
    method.doc ?? (method.kind === 'method' ? method.overridden().find(({ doc }) => doc)?.doc : undefined)
  );
}

export function describeMethods(overloads: readonly Callable[]): Description[] {
  return overloads.map((method) => ({ signature: signatureOf(method), doc: docOf(method) }));
}
