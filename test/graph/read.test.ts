import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readArcs, readGraph, readLargestComponent } from '../../src/graph/read.js';
import { folder, linksIn, save } from './files/support.js';

const PAW = ['1>2', '2>3', '3>1', '3>4'];
const rows = (format, links = PAW) => links.map((link, i) => `${format(...link.split('>'), i)}\n`).join('');
const plain = rows((a, b) => `${a} ${b}`);
const csv = rows((a, b) => `${a},${b}`);

describe('an edge list of numbers reads the same with', () => {
  it.each(
    Object.entries({
      'SNAP comments, tabs and CRLF': `# Nodes: 4\r\n# From\tTo\r\n${rows((a, b) => `${a}\t${b}\r`)}`,
      'a KONECT header, weights and times': `% sym positive\n% 4 4 4\n${rows((a, b) => `${a} ${b} 1 1200000`)}`,
      'bare CR and no last line end': plain.trim().replaceAll('\n', '\r'),
      'a byte-order mark': `\ufeff${csv}`,
      'UTF-16 with a mark': Buffer.from(`\ufeff${csv}`, 'utf16le'),
      'big-endian UTF-16 with none': Buffer.from(csv, 'utf16le').swap16(),
      gzip: gzipSync(plain),
      'gzip in two members': Buffer.concat([gzipSync('1 2\n2 3\n'), gzipSync('3 1\n3 4\n')]),
      'semicolons and decimal commas': rows((a, b) => `${a};${b};0,5`),
      'spaces and decimal commas': rows((a, b) => `${a} ${b} 0,5`),
      pipes: rows((a, b) => `${a}|${b}`),
      padding: rows((a, b) => `  ${a} ,  ${b} `),
      'tabs and spaces mixed': '1\t2\n2 3\n3\t1\n3\t4\n',
      'doubled tabs': rows((a, b) => `${a}\t\t${b}`),
      "networkx's attributes": rows((a, b) => `${a} ${b} {'weight': 1, 'kind': 'a'}`),
      'blank lines and empty rows': `\n\n${csv.replaceAll('\n', '\n\n,,\n')}`,
      'a header of any words': `Kunde,Freund\n${csv}`,
      'a title, a blank line and a header': `Friends, 2024\n\nsource,target\n${csv}`,
      'a title alone': `My small network\n${plain}`,
      'a title padded by a spreadsheet': `Friends,,\n${rows((a, b) => `${a},${b},x`)}`,
      "Excel's separator line": `sep=;\n${rows((a, b) => `${a};${b}`)}`,
      'the ends in other columns': `Id,Start,End,Target,Source\n${rows((a, b, i) => `${i},7,8,${b},${a}`)}`,
      'a weight before the ends': `Weight,Who,Whom\n${rows((a, b) => `9,${a},${b}`)}`,
      "pandas' index": `,a,b\n${rows((a, b, i) => `${i},${a},${b}`)}`,
      "pandas' index and default names": `,0,1\n${rows((a, b, i) => `${i},${a},${b}`)}`,
      "R's write.table": `"V1" "V2"\n${rows((a, b, i) => `"${i + 1}" ${a} ${b}`)}`,
      'one column turned to floats': rows((a, b) => `${a},${b}.0`),
      "numpy's floats": rows((a, b) => `${a}.000000e+00 ${b}.000000e+00`),
      'a repeated header': 'from,to\n1,2\n2,3\nfrom,to\n3,1\n3,4\n',
      'a remark of several lines': `from,to,text\n${rows((a, b) => `${a},${b},"said ""hi"",\n9,9\n# so"`)}`,
    }),
  )('%s', async (_, content) => {
    expect(await linksIn(content)).toEqual(PAW);
  });
});

describe('names', () => {
  const links = ["Ann Lee>José O'Neil", "José O'Neil>Bo", 'Bo>Ann Lee'];
  it.each(
    Object.entries({
      'between commas': rows((a, b) => `${a},${b}`, links),
      'between tabs, before a remark with commas': rows((a, b) => `${a}\t${b}\tx, y`, links),
      'between commas, before a remark with semicolons': rows((a, b) => `${a},${b},x;y`, links),
      'in quotes between spaces': rows((a, b) => `"${a}" "${b}" 1`, links),
      'under an unknown header': `Who,Whom,Times\n${rows((a, b) => `${a},${b},2`, links)}`,
      'under a title and a header': `Letters\nSource;Target\n${rows((a, b) => `${a};${b}`, links)}`,
      'in Windows-1252': Buffer.from(
        rows((a, b) => `${a},${b}`, links),
        'latin1',
      ),
    }),
  )('may hold spaces and accents %s', async (_, content) => {
    expect(await linksIn(content)).toEqual(links);
  });

  it('may hold the marks that separate fields', async () => {
    expect(await linksIn('Lee, A;Ray, B\nRay, B;Wu, C\n')).toEqual(['Lee, A>Ray, B', 'Ray, B>Wu, C']);
    expect(await linksIn('"Lee, A","B ""Bo"" Ray"\n"#x","Lee, A"\n')).toEqual([
      'Lee, A>B "Bo" Ray',
      '#x>Lee, A',
    ]);
  });

  it('that look like a header are an edge when they recur', async () => {
    expect(await linksIn('node1,node2\nnode2,node3\n')).toEqual(['node1>node2', 'node2>node3']);
  });

  it('are one node however an accent or a space is encoded', async () => {
    expect(await linksIn('Zo\u00eb Ek,Bo\nBo,Zoe\u0308\u00a0Ek\n')).toEqual(['Zoë Ek>Bo', 'Bo>Zoë Ek']);
  });

  it('that differ only in case stay two nodes, with a warning', async () => {
    const said = [];
    const { labels } = await readArcs(save('Ann,Bo\nBo,ann\n'), (message) => said.push(message));
    expect(labels).toEqual(['Bo', 'Ann', 'ann']);
    expect(said).toContain('"Ann" and "ann" look alike, but are read as two nodes.');
  });

  it.each(['\t', ';', ' '])(
    'are numbers despite no-break spaces between thousands, split at %j',
    async (mark) => {
      const links = ['7>4\u00a0257', '4\u202f257>1\u00a0000\u00a0000', '1000000>7'];
      expect(await linksIn(rows((a, b) => a + mark + b, links))).toEqual([
        '7>4257',
        '4257>1000000',
        '1000000>7',
      ]);
    },
  );

  it("of a bipartite KONECT file's two sides are kept apart", async () => {
    expect(await linksIn('% bip unweighted\n1 1\n1 2\n2 1\n')).toEqual([
      '1>right-1',
      '1>right-2',
      '2>right-1',
    ]);
  });

  it('keep every digit of a long id, and its leading zeros', async () => {
    expect(await linksIn('9007199254740993 007\n9007199254740992 7\n')).toEqual([
      '9007199254740993>007',
      '9007199254740992>7',
    ]);
  });
});

const gml = (links) =>
  `Creator "a [tool]"\ngraph [\n# remark\n node [ id 1 label "two\nlines ]" graphics [ id 9 ] ]\n${rows((a, b) => `edge [ target ${b} source ${a} label "a \\"b\\" c" ]`, links)}]`;
const graphml = (links) =>
  `\n<?xml version="1.0"?>\n<graphml><graph edgedefault="undirected"><node id="1"><data><edge source="8" target="9"/></data></node>${rows((a, b) => `<edge target="${b}" source="${a}"/>`, links)}</graph></graphml>`;

describe('other formats', () => {
  it.each(
    Object.entries({
      'Matrix Market': `%%MatrixMarket matrix coordinate real general\n% remark\n4 4 4\n${rows((a, b) => `${a} ${b} 0.5`)}`,
      'Matrix Market with a single %': `%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n${plain}`,
      Pajek: `*Network x\n*Vertices 4\n1 "Ann Lee" 0.1 0.2\n*Arcs\n*Edges\n${plain}*Partition p\n*Vertices 4\n1\n1\n2\n2\n`,
      'Pajek lists': '*vertices 4\n*arcslist\n1 2\n2 3\n3 1 4\n4\n',
      'a Pajek matrix': '*Vertices 4\n*Matrix\n0 1 0 0\n0 0 1 0\n1 0 0 2.5\n0 0 0 0\n',
      GML: gml(PAW),
      GraphML: graphml(PAW),
    }),
  )('%s is known by its content', async (_, content) => {
    expect(await linksIn(content)).toEqual(PAW);
    expect((await readArcs(save(content))).nodeCount).toBe(4);
  });

  it.each(Object.entries({ gml, graphml, csv: (links) => rows((a, b) => `"${a}",${b}`, links) }))(
    '%s is read whole when it comes in many pieces',
    async (_, write) => {
      const links = Array.from({ length: 12_000 }, (_, i) => `né${i}>né${(i * 7 + 1) % 12_000}`);
      expect(await linksIn(write(links))).toEqual(links);
    },
  );

  it('tell whether their links have a direction', async () => {
    const isDirected = async (content) => (await readArcs(save(content))).directed;
    expect(await isDirected(plain)).toBe(true);
    expect(await isDirected(`% sym unweighted\n${plain}`)).toBe(false);
    expect(await isDirected(gml(PAW))).toBe(false);
    expect(await isDirected(gml(PAW).replace('graph [', 'graph [ directed 1'))).toBe(true);
    expect(await linksIn('*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n')).toEqual(['1>2', '2>3', '3>2']);
  });
});

describe('a file is refused with its line and the cause for', () => {
  const long = rows(
    (a, b) => `${a},${b}`,
    Array.from({ length: 1500 }, (_, i) => `${i}>${i + 1}`),
  );
  it.each([
    ['a lone node', `${long}7\n`, /line 1501: An edge needs two nodes/],
    ['a missing value', `${csv}4,NA\n1,4\n`, /line 5: A node is missing/],
    ["a spreadsheet's error", `${csv}#N/A,4\n`, /line 5: A node is missing/],
    ['a rounded id', `${csv}4,1.23457E+17\n`, /line 5: The id 1.23457E\+17 has been rounded/],
    ['a footer', `${csv}Total,4\n`, /line 5: .* footer or an edge/],
    ['a title that may be an edge', `Table 1\n${plain}`, /line 1: .* title or an edge/],
    ['bare names with spaces', 'Ann Lee Bo Ray\nBo Ray Cy Wu\n', /line 1: .* where each name ends/],
    ['one bare name with a comma', 'ann,bo\nbo,cy\ncy,Lee, Di\n', /line 3: .* 3 fields where 2/],
    ['hashtags that look like comments', 'a,#b\n#b,c\nc,a\n', /line 2: This could be a comment or an edge/],
    ['an open quote', 'a,b\nb,"c\nc,a\n', /line 2: A double quote opens/],
    ['what may be an adjacency list', '1 2 3 4 5\n1 3 4\n3 4\n', /line 1: .* adjacency list/],
    ['a matrix cut short', '0,1,1,0\n1,0,1,0\n1,1,0,1\n', /line 1: .* matrix of 3 rows and 4 columns/],
    ['a short matrix', `%%MatrixMarket matrix coordinate\n4 4 5\n${plain}`, /line 2: .* 5 entries and has 4/],
    ['an oblong matrix', '%%MatrixMarket matrix coordinate\n2 3 1\n1 3\n', /line 2: The matrix is 2 by 3/],
    ['an undeclared node', '*Vertices 2\n*Edges\n1 3\n', /line 3: "3" is not a node number/],
    ['too many nodes', '*Vertices 99999999999\n', /line 1: .* the limit is/],
    ['GML cut short', gml(PAW).slice(0, -1), /line 2: The list "graph" is never closed/],
    ['a GML edge with one end', 'graph [\nedge [ source 1 ] ]', /line 2: This edge lacks/],
    ['GraphML cut short', graphml(PAW).slice(0, -10), /line 7: The XML is not well formed/],
    ['other XML', '<?xml version="1.0"?><svg/>', /line 1: .* "svg", not GraphML/],
    ['JSON', '{"nodes": [1, 2]}', /This is JSON/],
    ['a spreadsheet', 'PK\x03\x04\x14\0', /zip archive or a spreadsheet/],
    ['gzip cut short', gzipSync(long).subarray(0, 900), /gzip data ends too soon/],
    ['binary data', Buffer.from([1, 2, 0, 0, 3, 4]), /is not a text file/],
    ['no edges', '# nothing\n', /no edge between two different nodes/],
  ])('%s', async (_, content, message) => {
    await expect(readArcs(save(content))).rejects.toThrow(message);
  });
});

it('names a file that is not there', async () => {
  await expect(readArcs(join(folder, 'absent.csv'))).rejects.toThrow('absent.csv: There is no such file.');
});

it('gives the same graph however the rows are ordered', async () => {
  const first = await readGraph(save('10 9\n9 0\n0 2\n'));
  const second = await readGraph(save('2 0\n9 10\n0 9\n'));
  expect(first.labels).toEqual(['0', '2', '9', '10']);
  expect(second).toEqual(first);
});

it('says what it skipped and dropped', async () => {
  const said = [];
  const graph = await readLargestComponent(save(`from to\n${plain}2 1\n1 2\n4 4\n8 9\n`), (m) =>
    said.push(m),
  );
  expect(graph).toMatchObject({ nodeCount: 4, edgeCount: 4 });
  expect(said).toEqual([
    'Line 1 is taken for a header: "from to".',
    'The file is read as an edge list, from column "from" to column "to". Line 2, "1 2", says that 1 follows 2.',
    'Read 6 nodes and 5 edges.',
    'Dropped 1 self-loop.',
    'Dropped 2 repeats of an edge, in either direction.',
    'Dropped 1 smaller component. The largest has 4 nodes and 4 edges.',
  ]);
});
