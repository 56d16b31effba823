import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { MAX_LABEL_VALUES, MAX_LABELS } from '../../src/graph/files/limits.js';
import { networkOf } from '../../src/graph/network.js';
import { labelNodes, matchLabels, parseLabels, readLabels } from '../../src/graph/read.js';
import { read, save } from './files/support.js';

const CSV = 'id,town,bot\n1,Köln,no\n2,,yes\n30,Le Mans,no\n';
const TABLE = {
  ids: ['1', '2', '30'],
  columns: { town: ['Köln', null, 'Le Mans'], bot: ['no', 'yes', 'no'] },
};
const numbered = (first) => CSV.replace(/^(?=.)/gm, () => `${first.shift()},`);

describe('a label table reads the same with', () => {
  it.each(
    Object.entries({
      commas: CSV,
      'semicolons, a byte-order mark and CRLF': `\ufeff${CSV.replaceAll(',', ';').replaceAll('\n', '\r\n')}`,
      'tabs in UTF-16': Buffer.from(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf16le'),
      'Windows-1252': Buffer.from(CSV, 'latin1'),
      'quotes and padding': CSV.replace(/[^,\n]+/g, ' "$&" '),
      "a title and Excel's separator line": `sep=,\nMy labels,,\n\n${CSV},,\n`,
      'ids turned to floats': CSV.replace(/^\d+/gm, '$&.0'),
      "pandas' index": numbered(['', 0, 1, 2]),
      'a repeated header, and repeated ids that agree': `${CSV}${CSV}1,,no\n`,
      "the columns of a job's export of nodes": CSV.replace('bot', 'bot,looked_up,weight').replace(
        /no|yes/g,
        '$&,true,2',
      ),
    }),
  )('%s', (_, content) => expect(parseLabels(content)).toEqual(TABLE));

  it('gzip, from a file', async () => expect(await readLabels(save(gzipSync(CSV)))).toEqual(TABLE));
});

it('keeps the first row of a table with no header', () => {
  expect(parseLabels('ann,left\nbo,right\ncy,left\n')).toEqual({
    ids: ['ann', 'bo', 'cy'],
    columns: { label: ['left', 'right', 'left'] },
  });
});

it("keeps long ids whole, and takes off an export's guard against formulas", () => {
  expect(parseLabels("id,x\n9007199254740993,a\n'@ann,b\n007,c\n").ids).toEqual([
    '9007199254740993',
    '@ann',
    '007',
  ]);
});

it('warns of values that differ only in case', () => {
  const said = [];
  parseLabels('id,kind\n1,bot\n2,Bot\n', (message) => said.push(message));
  expect(said).toEqual(['"bot" and "Bot" look alike, but are read as two groups.']);
});

it('leaves out a column with too many values, and labels past the limit', () => {
  const names = Array.from({ length: MAX_LABELS }, (_, i) => `c${i}`);
  const rows = Array.from({ length: MAX_LABEL_VALUES + 1 }, (_, i) => [
    i,
    i,
    i % MAX_LABEL_VALUES,
    ...names.map(() => 0),
  ]);
  const said = [];
  const { columns } = parseLabels([['id', 'days', 'most', ...names], ...rows].join('\n'), (m) =>
    said.push(m),
  );
  expect(Object.keys(columns)).toEqual(['most', ...names.slice(0, -1)]);
  expect(said).toEqual([
    expect.stringMatching(/"days" is left out/),
    expect.stringContaining(`"${names.at(-1)}"`),
  ]);
});

it.each([
  ['ids that conflict', `${CSV}1,Bonn,no\n`, /line 5: The id "1" stands twice, with "Köln" and "Bonn"/],
  ['a rounded id', `${CSV}1.23457E+17,Bonn,no\n`, /line 5: .* rounded/],
  ['a bare separator in a value', `${CSV}4,Bonn, Germany,no\n`, /line 5: .* more than 3 cells/],
  ['a row with no id', `${CSV},Bonn,no\n`, /line 5: .* has no id/],
  ['two columns of one name', 'id,a,a\n1,x,y\n', /Two columns are headed "a"/],
  ['ids alone', 'id\n1\n2\n', /It has no label/],
  ['nothing', '', /It has no label/],
])('refuses %s', (_, content, cause) => expect(() => parseLabels(content)).toThrow(cause));

it("lays a table on the largest component by the file's names, and reports only ids that are no node", async () => {
  const arcs = await read('5 6\n30 2\n2 7\n');
  const said = [];
  const table = parseLabels(`${CSV}5,Bonn,no\n`);
  expect(labelNodes(table, arcs, networkOf(arcs).nodes, (m) => said.push(m))).toEqual({
    ids: ['2', '7', '30'],
    columns: { town: [null, null, 'Le Mans'], bot: ['yes', null, 'no'] },
  });
  expect(said).toEqual([
    'The label table gives "town", "bot" for 2 of 3 accounts.',
    'No account matches 1 id of the label table, such as "1".',
  ]);
});

it('refuses a table that matches no account, and shows ids of both', () => {
  expect(() => matchLabels(TABLE, ['ann'])).toThrow(/"1", "2", "30".*"ann"/);
});
