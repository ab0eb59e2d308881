/** What a class owes to its supertypes. */
import type { Code } from '../code.ts';
import { isSubtype } from '../relations.ts';
import { isHandledBy } from '../statements/exceptions.ts';
import type { Access } from '../symbols.ts';
import { ERROR, typeName } from '../types.ts';
import { didYouMean, listed } from '../wording.ts';
import type { ClassInfo } from './class.ts';
import type { MethodInfo } from './method.ts';

const OPENNESS: readonly Access[] = ['private', 'package', 'protected', 'public'];

const fullName = (method: MethodInfo) => `${method.owner!.displayName}.${method.display}`;
const isBroken = (method: MethodInfo) => method.parameters.some(({ type }) => type === ERROR);

function resultFits(code: Code, method: MethodInfo, other: MethodInfo): boolean {
  return (
    method.result === ERROR || other.result === ERROR || isSubtype(code.world, method.result, other.result)
  );
}

/** Why `method` cannot take the place of `other`. */
function objection(code: Code, method: MethodInfo, other: MethodInfo): string | undefined {
  if (method.isStatic !== other.isStatic) return 'only one of them is static';
  if (other.isFinal) return 'that is final';
  if (OPENNESS.indexOf(method.access) < OPENNESS.indexOf(other.access)) {
    return other.access === 'package' ? 'it must not be private' : `it must be ${other.access} too`;
  }
  if (!resultFits(code, method, other)) {
    return `it returns ${typeName(method.result)}, not ${typeName(other.result)}`;
  }
  const extra = method.throws.find((thrown) => !isHandledBy(thrown, other.throws));
  return extra && `that does not throw ${extra.displayName}`;
}

export function checkOverriding(code: Code, method: MethodInfo): void {
  const { declaration, owner } = method;
  if (isBroken(method)) return;
  const overridden = method.overridden();
  for (const other of overridden) {
    if (!other.isOverridden && !owner!.isLibrary) code.world.onFailure(() => (other.isOverridden = false));
    other.isOverridden = true;
    const reason = objection(code, method, other);
    if (reason)
      return void code.error(method.span, `${method.display} cannot override ${fullName(other)}: ${reason}`);
  }
  const claim = declaration.kind === 'method' && declaration.override;
  if (claim && (overridden.length === 0 || method.isStatic) && !owner?.hasUnknownSupertype) {
    const names = [...(owner?.supertypes ?? [])].flatMap((parent) => parent.declaredNames('method', false));
    code.error(claim, `${method.display} overrides nothing`, didYouMean(method.name, names));
  }
}

/** The method of the class, or of its nearest superclass, that answers for an abstract one. */
function implementationOf(heir: ClassInfo, wanted: MethodInfo): MethodInfo | undefined {
  for (let owner: ClassInfo | undefined = heir; owner; owner = owner.superclass) {
    const found = owner.methodsNamed(wanted.name).find((method) => {
      if (isBroken(method)) return true;
      if (method.signature !== wanted.signature) return false;
      // A method that is wrongly private or static gets an error of its own.
      if (owner === heir && (wanted.access !== 'package' || wanted.owner!.packageName === heir.packageName))
        return true;
      return wanted.owner!.isInterface
        ? method.access !== 'private'
        : method.dispatchKeys.includes(wanted.dispatchKeys[0]);
    });
    if (found) return found;
  }
  return undefined;
}

/** Checks the abstract methods that a class inherits against each other, and against what implements them. */
export function checkObligations(heir: ClassInfo): void {
  const code = heir.newCode();
  const missing = new Map<string, MethodInfo>();
  const abstracts = [...heir.supertypes].flatMap((parent) =>
    parent.methods.filter((method) => method.isAbstract),
  );
  for (const wanted of abstracts.filter((method) => !isBroken(method))) {
    const found = implementationOf(heir, wanted);
    if (found && isBroken(found)) continue;
    if (found && !found.isAbstract) {
      const isNewPairing = found.owner !== heir && !heir.superclass!.supertypes.has(wanted.owner!);
      const reason = isNewPairing && objection(code, found, wanted);
      if (reason) code.error(heir.span, `${fullName(found)} cannot implement ${fullName(wanted)}: ${reason}`);
      continue;
    }
    const rival = missing.get(wanted.signature);
    if (!rival) missing.set(wanted.signature, wanted);
    else if (rival.owner !== heir && !resultFits(code, rival, wanted) && !resultFits(code, wanted, rival)) {
      code.error(
        heir.span,
        `${heir.displayName} inherits ${fullName(rival)} and ${fullName(wanted)}, whose results differ`,
      );
    }
  }
  if (heir.isAbstract || heir.hasUnknownSupertype || missing.size === 0) return;
  const own = [...missing.values()].find(({ owner }) => owner === heir);
  if (own)
    return void code.error(
      heir.span,
      `${heir.displayName} has the abstract method ${own.display}, so it must be abstract`,
    );
  const hint = heir.base ? undefined : `or declare ${heir.name} abstract`;
  code.errorIfParsed(
    heir.span,
    `${heir.displayName} must implement ${listed([...missing.values()].map(fullName))}`,
    hint,
  );
}
