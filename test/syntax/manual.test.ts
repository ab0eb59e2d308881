/** Runs each example in the manual of the language and its library, as the first cell of a notebook. */
import { readFileSync } from 'node:fs';
import { marked, type Tokens } from 'marked';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { checkAgainstComments } from '../programs/harness/check.ts';
import { cellOf } from '../programs/harness/expectations.ts';
import { TestSession } from '../programs/harness/session.ts';

function examplesIn(page: string): { heading: string; code: string }[] {
  let heading = '';
  return marked.lexer(readFileSync(packagePath('docs', page), 'utf8')).flatMap((token) => {
    if (token.type === 'heading') heading = (token as Tokens.Heading).text;
    return token.type === 'code' ? [{ heading, code: (token as Tokens.Code).text }] : [];
  });
}

describe.each(['language.md', 'library.md'])('%s', (page) => {
  it.each(examplesIn(page))('$heading', ({ code }) => {
    const cell = cellOf(code);
    expect(cell.comments('out'), 'an example shows its output').not.toEqual([]);
    checkAgainstComments(new TestSession().runCell(code), cell);
  });
});
