import type { Expression, NamedType, Type } from './tree.ts';

/** The class or package that an expression would name, if it is read as a type. */
export function namedTypeFromExpression(expression: Expression): NamedType | undefined {
  const { span } = expression;
  switch (expression.kind) {
    case 'name':
      return { kind: 'named', name: { text: expression.name, span }, span };
    case 'type':
      return expression.type.kind === 'named' ? expression.type : undefined;
    case 'member':
    case 'call': {
      const qualifier = expression.target && namedTypeFromExpression(expression.target);
      if (expression.target && !qualifier) return undefined;
      const named: NamedType = { kind: 'named', qualifier, name: expression.name, span };
      if (expression.kind === 'member') return named;
      return expression.arguments.length > 0 ? { ...named, arguments: expression.arguments } : undefined;
    }
    default:
      return undefined;
  }
}

/** Reads `Point`, `a.b.C`, `Ring(Point, 2)`, `[A, B]` or `[t^n]` as the type that it also spells. */
export function typeFromExpression(expression: Expression): Type | undefined {
  const { span } = expression;
  if (expression.kind === 'type') return expression.type;
  if (expression.kind === 'binary' && expression.operator === '^') {
    const element = typeFromExpression(expression.left);
    return element && { kind: 'repeated', element, count: expression.right, span };
  }
  if (expression.kind !== 'tuple') return namedTypeFromExpression(expression);
  const elements = expression.elements.map(typeFromExpression);
  if (!elements.every((element) => element !== undefined)) return undefined;
  const isRepetition = elements.length === 1 && expression.elements[0].kind === 'binary';
  return isRepetition ? { ...elements[0], span } : { kind: 'tuple', elements, span };
}
