import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { packagePath } from '../runtime/package-root.ts';

const eslint = new ESLint({ cwd: packagePath(), overrideConfigFile: '.config/eslint.config.mjs' });

it.each([
  ['kernel/cli', '../../compiler/source.ts', true],
  ['kernel/workspace', '../../runtime/machine.ts', true],
  ['compiler/place', '../../runtime/layout/axis.ts', true],
  ['compiler/place', '../../runtime/schedule/plan.ts', true],
  ['compiler/place', '../../runtime/machine.ts', false],
  ['compiler/place', '../../kernel/version.ts', false],
  ['compiler/emit/c', '../kernels/skeleton.ts', true],
  ['compiler/emit/c', '../../../kernel/display/table.ts', false],
  ['compiler/place', 'node:fs', false],
  ['runtime/array', '../../compiler/source.ts', false],
  ['runtime/array', '../../kernel/version.ts', false],
  ['runtime/array', 'zeromq', false],
  ['kernel/display', '../workspace/cell.ts', false],
  ['kernel/workspace', '../protocol/wire.ts', false],
  ['kernel/protocol', '../cli/usage.ts', false],
])('the linter lets %s import %s: %s', async (folder, target, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`import '${target}';`, { filePath: `${folder}/example.ts` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ['no-restricted-imports']);
});
