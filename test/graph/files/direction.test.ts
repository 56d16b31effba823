import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { EDGE_FORMATS } from '../../../src/api/formats/edges.js';
import { OUT } from '../../../src/graph/lookup.js';
import { readArcs } from '../../../src/graph/read.js';
import { folder, linksIn, linksOf, noticesOf, read } from './support.js';

describe('headings that name a role decide direction', () => {
  const rows = '\nann,bo\nann,cy\nbo,cy\n';
  it.each(['tail,head', 'follower,user', 'user_id,following_id', 'caller,callee', 'user,friend'])(
    'from the first column under %s',
    async (header) => expect(await linksIn(header + rows)).toEqual(['ann>bo', 'ann>cy', 'bo>cy']),
  );

  it.each([
    'head,tail',
    'user_id,follower_id',
    'Followee,User',
    'user,followed_by',
    'callee,caller',
    'to,from',
  ])('from the second column under %s', async (header) =>
    expect(await linksIn(header + rows)).toEqual(['bo>ann', 'cy>ann', 'cy>bo']),
  );

  it.each([
    ['in a cell', 'user,followers\nann,"bo,cy"\nbo,cy\n'],
    ['in a cell beside others', 'user,followers,age\nann,"bo,cy",30\nbo,cy,40\n'],
    ['over columns', 'name,follower1,follower2\nann,bo,cy\nbo,cy,\n'],
  ])('for lists of followers %s', async (_, content) => {
    expect(await linksIn(content)).toEqual(['bo>ann', 'cy>ann', 'cy>bo']);
  });

  it("but a knowledge graph's relation runs from its head", async () => {
    expect(await linksIn('head,relation,tail\nann,likes,bo\nbo,pays,cy\n')).toEqual(['ann>bo', 'bo>cy']);
  });

  it('unless --columns says otherwise', async () => {
    expect(await linksIn(`user,follower${rows}`, { columns: ['user', 'follower'] })).toContain('ann>bo');
  });

  it('in the flag that a question suggests', async () => {
    const content = 'user_id,user_name,follower_id\n1,ann,2\n1,ann,3\n2,bo,3\n3,cy,1\n';
    await expect(read(content)).rejects.toThrow('perhaps with --columns follower_id,user_id');
  });
});

describe('a link keeps its own direction in', () => {
  const gml = (graph, first, second) =>
    `graph [ edge [ source a target b ${first} ] edge [ source b target c ${second} ] ${graph} ]`;
  it.each(
    Object.entries({
      'directed GML': gml('directed 1', 'directed 0', ''),
      'undirected GML': gml('directed 0', '', 'directed 1'),
      'GML that says nothing': gml('', 'directed 0', 'directed 1'),
      'undirected JSON':
        '{"directed": false, "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "directed": true}]}',
      "Gephi's table": 'Source,Target,Type\na,b,Mutual\nb,c,Directed\n',
      'a column of flags': 'from,to,directed\na,b,false\nb,c,true\n',
    }),
  )('%s', async (_, content) => {
    expect((await linksIn(content)).sort()).toEqual(['a>b', 'b>a', 'b>c']);
  });
});

describe('the reader says', () => {
  it.each([
    [
      'user,follower\nbo,ann\n',
      'from column "follower" to column "user". Line 2, "bo,ann", says that ann follows bo.',
    ],
    ['7 7\n7 8\n8 9\n9 7\n', 'Line 2, "7 8", says that 7 follows 8.'],
    ['ann: bo, cy\nbo: cy\n', 'Line 1, "ann: bo, cy", says that ann follows bo.'],
    [',a,b\na,0,0\nb,1,0\n', 'Line 3, "b,1,0", says that b follows a.'],
    [',a,b\na,0,1\nb,1,0\n', 'says that a and b are linked, with no direction.'],
    [
      'graph [ directed 1\nedge [ source "A\u001b" target b ] ]',
      'GML. Line 2 says that "A\\u001b" follows b.',
    ],
    ['*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "shuns"\n2 3\n', 'several relations. They are merged'],
    ['*Vertices 3\n*Arcs\n1: 1 2\n2: 2 3\n', 'several relations. They are merged'],
    [
      '%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 0.0\n',
      'stored as zero count as links',
    ],
    ['from,to,weight\na,b,1\nb,c,0\n', 'any row is a link, whatever its weight'],
  ])('of %j: %s', async (content, words) => {
    expect((await noticesOf(content)).join('\n')).toContain(words);
  });

  it.each(Object.keys(EDGE_FORMATS))("that a crawl's export as %s is a sample", async (format) => {
    const edges = Array.from({ length: 30 }, (_, i) => [`n${i}`, `n${i + 1}`, OUT]);
    const said = await noticesOf([...EDGE_FORMATS[format].write(edges)].join(''));
    expect(said[0]).toContain('a sample, not the network');
    expect((await noticesOf(edges.map(([a, b]) => `${a} ${b}\n`).join(''))).join()).not.toContain('sample');
  });
});

describe('the ends are found in', () => {
  it.each([
    ['calls after their times', 'start_time,end_time,a,b\n0,9,ann,bo\n9,20,bo,cy\n', ['ann>bo', 'bo>cy']],
    ['SIF whose kinds all differ', 'ann likes bo\nbo helps cy\ncy pays ann\n', ['ann>bo', 'bo>cy', 'cy>ann']],
    ['followers who are not followed', 'user,follower\na,w\na,x\nb,x\nb,y\n', ['w>a', 'x>a', 'x>b', 'y>b']],
    ['a weighted star', '1 2 4\n1 3 2\n1 4 1\n1 5 3\n1 6 3\n', ['1>2', '1>3', '1>4', '1>5', '1>6']],
    [
      'JSON with tuples',
      '{"links": [{"source": [0, 0, [1]], "target": [0, 1, 2]}]}',
      ['(0, 0, (1))>(0, 1, 2)'],
    ],
    ['a matrix with a blank name', ',,a,b\n,0,1,0\na,0,0,1\nb,1,0,0\n', ['>a', 'a>b', 'b>']],
    ['ids beside their names', '1,2,ann,bo\n2,3,bo,cy\n3,1,cy,ann\n', ['1>2', '2>3', '3>1']],
  ])('%s', async (_, content, links) => {
    expect(await linksIn(content)).toEqual(links);
  });

  it('SIF that only its name gives away, and without that name the reader asks', async () => {
    const content = 'ann\tadvises\tbo\ncy\tfunds\tdi\ned\thires\tdi\n';
    const path = join(folder, 'ties.sif');
    writeFileSync(path, content);
    expect(linksOf(await readArcs(path))).toEqual(['ann>bo', 'cy>di', 'ed>di']);
    await expect(read(content)).rejects.toThrow('--format sif');
  });
});

it.each([
  ['a count of followers', 'user,followers,friend\n1,2,2\n1,2,3\n2,70,3\n3,90,1\n3,90,4\n4,85,2\n'],
  ['lists before their nodes', 'follows,user\n"b,c",a\n"c,d",b\n"a,d",c\n"a,b",d\n'],
])('asks though a heading names a role, when it stands over %s', async (_, content) => {
  await expect(read(content)).rejects.toThrow('It is not clear which columns');
});

it('asks when times that chain stand before the names', async () => {
  const content = '0,10,ann,bo\n10,20,bo,cy\n20,30,cy,ann\n30,40,cy,di\n40,50,ann,di\n';
  await expect(read(content)).rejects.toThrow(/share names.*perhaps with --columns 3,4/s);
});

it.each([{}, { columns: ['ego', 'alter'] }])(
  'refuses a row for every pair, and suggests no flag (%j)',
  async (options) => {
    const rows = Array.from({ length: 25 }, (_, i) => `${i % 5},${Math.floor(i / 5)},${Number(i % 7 === 1)}`);
    const { message } = await read(['ego,alter,tie', ...rows].join('\n'), options).catch((error) => error);
    expect(message).toContain('every pair of nodes');
    expect(message).not.toContain('--');
  },
);

it('refuses a small packed file that holds a huge clique', async () => {
  const rows = gzipSync(`${'1,'.repeat(6999)}1\n`.repeat(100));
  await expect(read(Buffer.concat(Array(70).fill(rows)))).rejects.toThrow(
    /expands too far: past [\d,]+ links/,
  );
});
