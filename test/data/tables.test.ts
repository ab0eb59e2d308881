import { describe, expect, test } from 'vitest';
import { parseOptions } from '../../runtime/data/options.ts';
import { readTable } from '../../runtime/data/table/read.ts';
import { textOf } from '../../runtime/data/text.ts';

function read(file: string | Buffer, options = '', name = 'table.csv'): string {
  const table = readTable(textOf(Buffer.from(file)), parseOptions(name, options, 'load'), false, () => {});
  const values = new Float64Array(table.shape[0] * table.shape[1]);
  table.read(new Uint8Array(values.buffer), 0);
  return `${table.shape.join('x')}: ${values.join(' ')}`;
}

const CLEAN = '1.5,-2,1234.5\n4,0.005,6\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('a table gives the array of the clean file', () => {
  test.each<[string, string | Buffer]>([
    ['as it is', CLEAN],
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['in big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['in UTF-16 without a mark', utf16(CLEAN)],
    ['in UTF-32', Buffer.from(Uint32Array.from(`\ufeff${CLEAN}`, (each) => each.charCodeAt(0)).buffer)],
    ['in a code page', Buffer.from(`Höhe,µm,°C\n${CLEAN}`, 'latin1')],
    ['with CR LF', CLEAN.replaceAll('\n', '\r\n')],
    ['with CR, and none at the end', CLEAN.replaceAll('\n', '\r').trim()],
    ['with semicolons and decimal commas', '1,5;-2;1234,5\n4;0,005;6'],
    ['with semicolons and points', '1.5;-2;1234.5\n4;0.005;6'],
    ['with thousands marked', '1,5;-2;1.234,5\n4;0,005;6'],
    ['with thousands in quotes', '1.5,-2,"1,234.5"\n4,0.005,6'],
    ['with thousands spaced', '1,5;−2;1\u202f234,5\n4;5E-3;6'],
    ['with quoted decimal commas', '"1,5","-2","1234,5"\n"4","0,005","6"'],
    ['with tabs and decimal commas', '1,5\t-2\t1234,5\n4\t0,005\t6'],
    ['with aligned columns', '  1.5     -2  1234.5\n  4.0  5D-03     +6'],
    ['with blanks around the fields', '1.5 , -2,\t1234.5 \n 4, "0.005" ,6'],
    ['with a header', `x,"y, in m","z\n2"\n${CLEAN}`],
    ['with a title above the header', `Results; 2024\n\nRun 7,,\nx,y,z\n${CLEAN}`],
    ['with a date above the header', `Exported,2024\n2024-01-02\nx,y,z\n${CLEAN}`],
    ['with empty rows', '\n1.5,-2,1234.5\n,,\n\n4,0.005,6\n , ,\n\x1a'],
    ['with empty columns around it', ',1.5,-2,1234.5,,\n,4,0.005,6,,'],
    ['with full-width digits', '１．５,-2,1234.5\n4,0.005,６'],
    ['with comments', `# 1,2,3\n${CLEAN}# end`],
    ['with its delimiter declared', 'sep=:\n1.5:-2:1234.5\n4:0.005:6'],
  ])('%s', (_, file) => expect(read(file)).toBe('2x3: 1.5 -2 1234.5 4 0.005 6'));
});

describe('what is ambiguous or ragged is an error, and an option settles it', () => {
  test.each([
    ['1,2,3\n\n4,5\n', 'line 3: it has 2 fields, and line 1 has 3'],
    ['1,2\n3,4,5\n', 'line 2: it has 3 fields, and line 1 has 2'],
    ['1.5,2\n3,4\nEnd of data', "line 3: it has 1 field, 'End of data'"],
    ['1,2\n3,x\n', "line 2: in column 2, 'x' is no number"],
    ['1,2\n3,4%\n', "line 2: in column 2, '4%' is no number"],
    ['#DIV/0!,2\n3,4\n', "line 1: in column 1, '#DIV/0!' is no number"],
    ['1.5x\n2.5\n', "line 1: in column 1, '1.5x' is no number"],
    ['1,5;2\n3;4.5\n', "line 2: in column 2, '4.5' does not go with the decimal comma"],
    ['1,2\n"3,4\n5,6', 'line 2: a quotation mark is not closed'],
    ['1\n9007199254740993\n', 'line 2: in column 1, no double holds 9007199254740993'],
    ['depth\nabout 1.5\n2\n', "line 2: 'about 1.5' is no number"],
    ['x\n1.5\n""\n2\n', 'line 3: in column 1, a value is missing', 'missing=NaN', '3x1: 1.5 NaN 2'],
    ['x,note\n1,ok\n2,bad\n', "'ok' is no number: give columns=1", 'columns=1', '2x1: 1 2'],
    ['1e999\n', 'too large for a double'],
    ['a,b\n1,5,2,5\n', 'line 1: the header has 2 fields, and line 2 has 4'],
    ['x,y\n', 'it has no row of numbers'],
    ['\n\n', 'it is empty'],
    [
      '1,2,x\n4,5,6\n',
      "line 1: in column 3, 'x' is no number; if this is a header, give skip=1",
      'skip=1',
      '1x3: 4 5 6',
    ],
    ['1,,3\n4,NA,6\n', 'line 1: in column 2, a value is missing', 'missing=NaN', '2x3: 1 NaN 3 4 NaN 6'],
    ['NA,NA\n4,5\n', 'line 1: in column 1, a value is missing', 'missing=-1', '2x2: -1 -1 4 5'],
    ['a,b,c\n1,2,\n3,4,\n', 'line 2: in column 3, a value is missing', 'missing=0', '2x3: 1 2 0 3 4 0'],
    ['1.234;2\n3;4\n', "line 1: '1.234' is ambiguous", 'decimal=","', '2x2: 1234 2 3 4'],
    ['1\t2\n3,456\t4\n', "line 2: '3,456' is ambiguous", 'decimal=,', '2x2: 1 2 3.456 4'],
    ['depth\n1,5\n2,25\n', "line 2: '1,5' is ambiguous", 'delimiter=";"', '2x1: 1.5 2.25'],
    ['1,05\n2,5\n', "line 1: '1,05' is ambiguous", 'delimiter=","', '2x2: 1 5 2 5'],
    ['1 234\n12 345\n', "line 1: '1 234' is ambiguous", 'delimiter=";"', '2x1: 1234 12345'],
    [',a,b\n0,1.5,2\n1,3,4\n', 'line 1: the first column has no name', 'labels=1', '2x2: 1.5 2 3 4'],
    ['0,1\n1.5,2.5\n', 'line 1: this row may only number the columns', 'skip=0', '2x2: 0 1 1.5 2.5'],
    [
      'city,x\nOslo,1\nRome,2\n',
      "line 2: in column 1, 'Oslo' is no number: give labels=1",
      'labels=1',
      '2x1: 1 2',
    ],
  ])('%j', (file, problem, options?: string, settled?: string) => {
    expect(() => read(file)).toThrow(problem);
    if (options) expect(read(file, options)).toBe(settled);
  });

  test('one column of a TSV file may have decimal commas', () => {
    expect(read('1,5\n2\n', '', 'a.tsv')).toBe('2x1: 1.5 2');
  });

  test.each([
    ['skip=x', 'skip takes a number of lines'],
    ['skipp=1', 'there is no option skipp to load csv; there are: format, skip'],
    ['skip=1 skip=2', 'given twice'],
    ['skip', 'expected an option'],
    ['format=xls', "there is no format 'xls'"],
  ])('the option %s', (options, problem) => expect(() => read(CLEAN, options)).toThrow(problem));
});
