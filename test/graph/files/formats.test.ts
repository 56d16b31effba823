import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readArcs } from '../../../src/graph/read.js';
import { linksIn, linksOf, read, save, zip } from './support.js';

const PAW = ['a>b', 'a>c', 'b>c', 'c>d'];
const repeat = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('');

describe('a graph keeps its own direction in', () => {
  const gexf = (type, own = '') =>
    `<gexf><graph${type}><nodes><node id="a"/></nodes><edges><edge source="a" target="b"${own}/><edge source="b" target="c"/></edges></graph></gexf>`;
  const links = '"links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]';
  it.each([
    ['a symmetric matrix', ',a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n', false, ['a>b', 'b>c']],
    ['a matrix that is not', ',a,b,c\na,0,2,0\nb,2,0,1\nc,0,0,0\n', true, ['a>b', 'b>a', 'b>c']],
    ['a symmetric Pajek matrix', '*Vertices 2\n*Matrix\n0 1\n1 0\n', false, ['1>2']],
    ['GEXF, which is undirected by default', gexf(''), false, ['a>b', 'b>c']],
    ['mixed GEXF', gexf(' defaultedgetype="directed"', ' type="mutual"'), true, ['a>b', 'b>a', 'b>c']],
    ['JSON that says so last', `{${links}, "directed": false}`, false, ['a>b', 'b>c']],
    ['JSON that says nothing', `{${links}}`, true, ['a>b', 'b>c']],
    ['GML that says so last', 'graph [ edge [ source a target b ] directed 1 ]', true, ['a>b']],
    ["Gephi's table", 'Source,Target,Type\na,b,Undirected\nb,c,Directed\n', true, ['a>b', 'b>a', 'b>c']],
  ])('%s', async (_, content, directed, expected) => {
    const arcs = await read(content);
    expect({ directed: arcs.directed, links: linksOf(arcs).sort() }).toEqual({ directed, links: expected });
  });
});

describe('one graph is read from', () => {
  const csv = 'a,b\na,c\nb,c\nc,d\n';
  const records = PAW.map((link) => `{"source": "${link[0]}", "target": "${link[2]}", "w": NaN}`);
  it.each(
    Object.entries({
      'a cross table': 'from,b,c,d\na,1,1,0\nb,0,3,0\nc,0,0,1\n',
      'a matrix whose columns are in another order': ',d,c,b,a\na,0,1,1,0\nb,0,1,0,0\nc,1,0,0,0\nd,0,0,0,0\n',
      'a matrix with a title and empty cells':
        'Friends;;;;\nName;a;b;c;d\na;;0,5;x;\nb;;;1;\nc;;;;2\nd;;;;\n',
      'a matrix whose columns are only numbered':
        '"",V1,V2,V3,V4\na,0,1,1,0\nb,0,0,1,0\nc,0,0,0,1\nd,0,0,0,0\n',
      'lists padded by a spreadsheet': 'name,friend 1,friend 2\na,b,c\nb,c,\nc,d,\n',
      'lists in a cell, parted by semicolons': 'name,follows\na,b;c\nb,c\nc,d\nd,\n',
      'a header in a comment': `# weight source target\n${PAW.map((link) => `3 ${link[0]} ${link[2]}\n`).join('')}`,
      'a list of JSON records': `[${records}]`,
      'a JSON record a line': records.join('\n'),
      'JSON with whole nodes for ends': JSON.stringify({
        nodes: [{ id: 'a', links: [1] }],
        edges: PAW.map((link) => ({ source: { id: link[0] }, target: { id: link[2] } })),
      }),
      'a zip with a table of nodes': zip({
        'x/edges.csv': csv,
        'x/nodes.csv': 'id\na\n',
        '__MACOSX/x/._edges.csv': '',
      }),
      'gzip in a zip': zip({ 'graph.csv.gz': gzipSync(csv) }),
    }),
  )('%s', async (_, content) => {
    expect((await linksIn(content)).sort()).toEqual(PAW);
  });
});

it('a list of nodes in JSON adds those without links, unless the links go by places in it', async () => {
  const nodes = '"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}]';
  expect((await read(`{${nodes}, "links": [{"source": "a", "target": "b"}]}`)).labels).toEqual([
    'a',
    'b',
    'c',
  ]);
  expect((await read(`{${nodes}, "links": [{"source": 0, "target": 1}]}`)).labels).toEqual(['0', '1']);
});

it('Pajek may have descriptions anywhere', async () => {
  const content =
    'By us\n*Network x\n*Description "y"\n*Vertices 3\n*Info z\n*Arcs :1 "likes"\n1 2\n*Note\nsome words\n2 3\n';
  expect(await linksIn(content)).toEqual(['1>2', '2>3']);
});

describe('a clean edge list needs no flag when it is', () => {
  it.each(
    Object.entries({
      'a star': repeat(6, (i) => `ann,friend ${i}\n`),
      'a weighted path': repeat(9, (i) => `${i} ${i + 1} ${1 + (i % 3)}\n`),
      'a weighted triangle': '1 2 5\n2 3 1\n3 1 2\n',
      'of numbers with two sides': repeat(12, (i) => `${i % 3},${3 + (i % 4)}\n`),
      'of names with two sides, under source and target': `source,target\n${repeat(12, (i) => `p${i % 3},q${i % 4}\n`)}`,
      'sorted, with a hub that fills the first rows': repeat(
        3000,
        (i) => `${i < 1500 ? 0 : i - 1499} ${i + 2} ${i % 7}\n`,
      ),
      'followed by named weights': repeat(9, (i) => `${i % 4} ${(i % 3) + 3} weight: ${i}\n`),
      'of pairs, parted by tabs': '(0, 0)\t(0, 1)\n(0, 1)\t(1, 1)\n',
      'of hashtags alone': '#a,#b\n#b,#c\n#c,#a\n',
      'behind a long comment': `${'# words\n'.repeat(2500)}1 2\n2 3\n`,
    }),
  )('%s', async (_, content) => {
    const rows = content.split('\n').filter((row) => /^(?!source|# )./.test(row));
    expect(await linksIn(content)).toEqual(
      rows.map((row) =>
        row
          .split(
            ['\t', ',', ' '].find((mark) => row.includes(mark)),
            2,
          )
          .join('>'),
      ),
    );
  });
});

describe('the reader shows the first rows and the flag that settles', () => {
  const ends = (i) => [i % 4, (i + 1 + (i >> 2)) % 4];
  const after = (first) => repeat(8, (i) => `${first(i)},${ends(i)}\n`);
  const columns = ['--columns 2,3', { columns: ['2', '3'] }, '0>1'];
  it.each([
    ['dates', after((i) => `2024-01-1${i}`), /one holds dates/, ...columns],
    ['a single value', after(() => 'likes'), /share no node/, ...columns],
    ['row numbers', after((i) => i), /column 1 holds row numbers/, ...columns],
    [
      'a name beside its id',
      `uid,who,fid\n${repeat(8, (i) => `${ends(i)[0]},${'abcd'[i % 4]},${ends(i)[1]}\n`)}`,
      /one holds numbers and the other names/,
      '--columns uid,fid',
      { columns: ['uid', 'fid'] },
      '0>1',
    ],
    [
      'two modes',
      'ann,chess\nbo,chess\nbo,golf\ncy,golf\n',
      /share no node/,
      '--two-mode',
      { twoMode: true },
      'ann>right-chess',
    ],
    [
      'two modes numbered alike',
      'userId,movieId\n1,1\n1,2\n2,1\n',
      /two kinds/,
      '--two-mode',
      { twoMode: true },
      '1>right-1',
    ],
    [
      'a matrix of two modes',
      ',x,y,z\na,1,0,1\nb,0,1,1\n',
      /2 rows and 3 columns/,
      '--two-mode',
      { twoMode: true },
      'a>right-x',
    ],
    [
      'even lists',
      'a;b;c\nd;e;f\nd;b;f\nb;c;e\n',
      /column 3 holds nodes too/,
      '--format adjlist',
      { format: 'adjlist' },
      'a>c',
    ],
    ['a hashtag', '#a,b\nb,c\nc,d\n', /comment or an edge/, '--comments none', { comments: 'none' }, '#a>b'],
    ['a comment', '#a,b\nb,c\nc,d\n', /comment or an edge/, "--comments '#'", { comments: '#' }, 'b>c'],
    [
      'counts or an edge',
      '4 3\n1 2\n2 3\n2 4\n',
      /edge, or the counts/,
      '--no-header',
      { header: false },
      '4>3',
    ],
    [
      'counts that do not add up',
      '4 9\n0 1\n1 2\n2 3\n',
      /edge, or the counts/,
      '--header',
      { header: true },
      '0>1',
    ],
  ])('%s', async (_, content, cause, flag, options, link) => {
    const { message } = await read(content).catch((error) => error);
    expect(message).toMatch(cause);
    expect(message).toContain(`\n  ${content.split('\n')[0]}\n`);
    expect(message).toContain(flag);
    expect(await linksIn(content, options)).toContain(link);
  });
});

describe('a file is refused as', () => {
  it.each([
    ['DOT', '/* made by a tool */\ngraph {\n 0 -- 1;\n}\n'],
    ['DIMACS', 'c words\np edge 2 1\ne 1 2\n'],
    ['LEDA', 'LEDA.GRAPH\nvoid\nvoid\n'],
    ['UCINET DL', 'DL\nNR=2 NC=2\nDATA:\n1 0\n0 1\n'],
    ['LGL', '# 1\n2 7\n3 7\n# 2\n3 7\n'],
    ['TGF', '1 a\n2 b\n3 c\n#\n1 2\n2 3\n'],
    ['METIS', '5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n'],
    ['multiline adjacency list', 'a 2\nb {}\nc {}\nb 0\n'],
    ['half of a matrix', '0\n1 0\n1 1 0\n0 0 1 0\n'],
    ['on its side', '0 0 1 2 3 3\n1 2 2 3 4 5\n'],
    ['Python tuples', '(0, 0) (0, 1) {}\n'],
    ['names hold spaces', 'Ann Lee Lee Ray {}\nLee Ray Cy Wu {}\n'],
    ['every pair of nodes', repeat(25, (i) => `n${i % 5},n${Math.floor(i / 5)},${Number(i % 7 === 1)}\n`)],
    [
      'line 2: The XML is not well formed: a bare &',
      '<graphml><!-- & --><graph>\n<node id="R & D"/>\n\n<node id="&amp;"/></graph></graphml>',
    ],
    ['looks like sums', ',a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nTotal,2,1,1\n'],
    ['hold weights', "a\t[('b', 1), ('c', 2)]\nb\t[('c', 1)]\n"],
    ['never closed', '{"links": [{"source": 1, "target": 2}'],
    ['several files: "a.csv", "b.gml"', zip({ 'a.csv': 'a,b', 'b.gml': '' })],
    ['a spreadsheet. Save it as CSV', zip({ '[Content_Types].xml': '', 'xl/workbook.xml': '' })],
  ])('%s', async (cause, content) => {
    await expect(read(content)).rejects.toThrow(cause);
  });
});

it('refuses a column that is not there', async () => {
  await expect(read('a,b\n1,2\n', { columns: ['1', '3'] })).rejects.toThrow('There is no column "3"');
});

describe('the limit is named for', () => {
  const long = 'x'.repeat(17_000_000);
  it.each([
    ['a GML string', () => `graph [ label "${long}" ]`, '16,000,000 characters'],
    ['an XML attribute', () => `<graphml a="${long}"/>`, '16,000,000 characters'],
    ['a line', () => `a,${long}`, '16,000,000 characters'],
    ['a name', () => `a,b\nb,${long.slice(0, 10_001)}`, '10,000 characters'],
    ['nested GML', () => 'graph ['.repeat(1001), '1,000 levels'],
    ['nested XML', () => `<graphml>${'<a>'.repeat(1000)}`, '1,000 levels'],
    ['nested JSON', () => '{"a":'.repeat(1001), '1,000 levels'],
    ['gzip', () => gzipSync(`# ${long.slice(0, 9000)}\n`.repeat(2000)), '100 times'],
    ['zip', () => zip({ a: `# ${long.slice(0, 9000)}\n`.repeat(2000) }), '100 times'],
  ])('%s', async (_, write, limit) => {
    await expect(read(write())).rejects.toThrow(`the limit is ${limit}`);
  });
});

it('reads past a quoted cell of 12 MB', async () => {
  expect(await linksIn(`from,to,text\na,b,"${'x'.repeat(12_000_000)}"\nb,c,y\n`)).toEqual(['a>b', 'b>c']);
});

it('holds the nodes that a file has, and not the millions that it declares', async () => {
  expect((await read('*Vertices 50000000\n*Edges\n1 49999999\n')).labels).toEqual(['1', '49999999']);
});

it('tells how far it has come', async () => {
  const shares = [];
  const content = repeat(30_000, (i) => `${i} ${(i * 7 + 1) % 30_000}\n`);
  await readArcs(save(content), undefined, { onProgress: (_, share) => shares.push(share) });
  expect(shares[0]).toBeLessThan(0.5);
  expect(shares.at(-1)).toBe(1);
});
