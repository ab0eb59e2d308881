/** Arrays and objects that C reaches through references, and not through a schedule's buffers. */
import type { Expression, Extent, GetField, Load, NewArray, SetField, Store } from '../../ir/ir.ts';
import { isInBounds } from '../../optimise/accesses.ts';
import type { CExpressions } from './expressions.ts';
import { Untranslatable } from './module.ts';
import { subscriptText } from './subscripts.ts';

/** The array has been held, so its text can be repeated. */
export function elementText(writer: CExpressions, node: Load | Store): string {
  const { module } = writer;
  const type = node.element.planes[node.plane];
  if (node.kind === 'store' && node.covariant) throw new Untranslatable('it stores objects in an array');
  if (node.kind === 'store') module.storedTypes.add(type);
  module.admit(node.indices.length, node.element);
  const array = writer.text(node.array);
  const offset = node.indices.reduce((outer, index, d) => {
    const subscript = subscriptText(index, writer);
    const tested = isInBounds(node) ? subscript : `WITHIN(${subscript},0,${array}.n[${d}])`;
    return d === 0 ? tested : `(${outer})*${array}.n[${d}]+${tested}`;
  }, '');
  return `((${module.type(type)} *)${array}.p[${node.plane}])[${offset}]`;
}

export function fieldText(writer: CExpressions, node: GetField | SetField): string {
  const member = writer.module.field(node.field, node.kind === 'setField');
  return `((object *)NONNULL(${writer.text(node.object)}).p[0])->${member}`;
}

export function extentText(
  writer: CExpressions,
  { array, dimension }: Pick<Extent, 'array' | 'dimension'>,
): string {
  writer.module.admit((dimension ?? 0) + 1);
  return `((int32_t)NONNULL(${writer.text(array)}).${dimension === undefined ? 'length' : `n[${dimension}]`})`;
}

/** A statement that fails unless there can be an array of these extents, which have been held. */
export function shapeTest(writer: CExpressions, extents: readonly Expression[]): string {
  const sizes = extents.map((extent) => writer.text(extent));
  return `REQUIRE(${sizes.map((size) => `${size}>=0`).join('&&')}&&1.0*${sizes.join('*')}<=INT32_MAX,SPAR_FAILED);`;
}

/** The extents have been held. */
export function newArrayText(writer: CExpressions, { element, extents }: NewArray): string {
  const { module } = writer;
  module.admit(extents.length, element);
  const sizes = extents.map((extent) => writer.text(extent));
  const length = module.fresh('length');
  const planes = element.planes.map(
    (type) => `spar_allocate(&c->thread,${length}*sizeof(${module.type(type)}))`,
  );
  return `({${shapeTest(writer, extents)}int64_t ${length}=1.0*${sizes.join('*')};(ref){{${planes}},{${sizes}},${length}};})`;
}

export const NEW_OBJECT = '((ref){{spar_allocate(&c->thread,sizeof(object))}})';
