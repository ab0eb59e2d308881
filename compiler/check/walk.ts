import { valuesIn } from '../../runtime/layout/confines.ts';
import type { Expression, Placement, Section } from './typed.ts';

const present = (...list: (Expression | undefined)[]) => list.filter((item) => item !== undefined);

export function placementOperands(placement: Placement | undefined): Expression[] {
  const inAxes = (placement?.axes ?? []).flatMap((axis) =>
    'cell' in axis
      ? present(
          axis.cell,
          'size' in axis ? axis.size : undefined,
          ...(('shares' in axis && axis.shares) || []),
        )
      : [],
  );
  return present(placement?.anchor, ...inAxes, ...valuesIn(placement?.confines));
}

function sourceOperands(source: Section | Expression): Expression[] {
  if (source.kind !== 'section') return [source];
  const bounds = source.subscripts.flatMap((at) =>
    at.kind === 'slice' ? present(at.low, at.high, at.step) : [at],
  );
  return [source.array, ...bounds];
}

/** The expressions directly beneath one, in order of evaluation. The statements of a sequence are left out. */
export function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'constant':
    case 'local':
    case 'global':
    case 'this':
    case 'classLiteral':
    case 'invalid':
      return [];
    case 'field':
      return present(node.object);
    case 'element':
      return [node.array, ...node.indices];
    case 'component':
      return [node.tuple];
    case 'tuple':
      return node.elements;
    case 'complex':
      return [node.real, node.imaginary];
    case 'unary':
    case 'convert':
    case 'cast':
    case 'instanceof':
      return [node.operand];
    case 'arithmetic':
    case 'comparison':
    case 'logical':
      return [node.left, node.right];
    case 'concatenation':
      return node.parts;
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'assign':
    case 'update':
      return [node.target, node.value];
    case 'call':
      return node.receiver ? [node.receiver, ...node.arguments] : node.arguments;
    case 'newObject':
      return [...node.hidden.map(({ value }) => value), ...node.arguments];
    case 'newArray':
      return node.dimensions.flatMap(({ extents, placement }) => [
        ...extents,
        ...placementOperands(placement),
      ]);
    case 'arrayLiteral':
      return [...node.elements, ...placementOperands(node.placement)];
    case 'extent':
      return present(node.array, node.dimension);
    case 'arrayOperation':
      return [node.array, ...node.arguments];
    case 'redistribute':
      return [node.array, ...placementOperands(node.placement)];
    case 'elementwise': {
      const sources = [...(node.target ? [node.target] : []), ...node.operands.map(({ source }) => source)];
      return [...sources.flatMap(sourceOperands), node.element, ...placementOperands(node.placement)];
    }
    case 'sequence':
      return present(node.value);
    case 'placed':
      return [...placementOperands(node.on), node.value];
  }
}
