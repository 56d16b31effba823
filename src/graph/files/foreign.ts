import { fail } from './errors.js';

type Signs = readonly (readonly [sign: RegExp, nameAndRemedy: string])[];

const VIA_GEPHI = 'Open it in Gephi, and export it as GraphML';
const AS_CSV = 'Write its edges as CSV, with the header source,target';

const BINARY: Signs = [
  [/^\xd0\xcf.\xe0/s, 'a spreadsheet. Save it as CSV'],
  [/^BZh\d1AY/, 'compressed with bzip2. Unpack it, or pipe it in through bzcat'],
  [/^\xfd7zXZ/, 'compressed with xz. Unpack it, or pipe it in through xzcat'],
  [/^\x28\xb5\x2f\xfd/, 'compressed with zstd. Unpack it, or pipe it in through zstdcat'],
  [/^.{256}\0ustar/s, 'a tar archive. Unpack it, and name the graph file inside'],
  [/^(PK.{3}\0|.\x8b.\0)/s, 'an archive inside an archive. Unpack it first'],
  [/^\x93NUMPY/, "numpy's binary format. Write the matrix with numpy.savetxt"],
  [/^MATLAB \d/, `a MATLAB file. ${AS_CSV}`],
  [/^PAR1.{0,40}\0/s, `Parquet. ${AS_CSV}`],
  [/^(RDX\d\n)?X\n\0/, `R's binary format. ${AS_CSV}`],
];

/** Each sign is looked for at the start of the text, after any comments. */
const TEXT: Signs = [
  [
    /^(\/\*(?:(?!\*\/).)*\*\/\s*)*(strict\s+)?(di)?graph\b[ \t]*("[^"\n]*"|[\w.]+)?\s*\{(?!\}\n.)/is,
    'DOT. Convert it with Graphviz: gv2gml FILE > graph.gml',
  ],
  [/^nodedef>/i, `GDF. ${VIA_GEPHI}`],
  [/^\*(node|tie) data/i, `NetDraw's VNA. ${VIA_GEPHI}`],
  [/^dl[\s,]+((n|nr|nc|nm)\s*[=\s]\s*\d|format\s*=)/i, `UCINET DL. Export it from UCINET as a Pajek file`],
  [/^LEDA\.GRAPH/, 'LEDA. Convert it with networkx: write_graphml(read_leda("FILE"), "graph.graphml")'],
  [
    /^(c\b.*\n\s*)*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+/,
    `DIMACS. Keep its edges: awk '/^[ea] / { print $2, $3 }' FILE`,
  ],
  [
    /^(>>(di)?(graph|sparse)6<<|[:&]?[?-~]{8,}\s*$)/,
    'graph6 or sparse6, or a lone word. Convert it with networkx: read_graph6, then write_graphml',
  ],
  [
    /^(IGRAPH |\+ \d+\/\d+ edges|\[1\] +\S+ *-[->])/,
    `what igraph prints of a graph. Save it with write_graph(g, "graph.graphml", "graphml")`,
  ],
  [/^\[\[ *[\d.]+ +\d/, 'what numpy prints of an array. Write it with numpy.savetxt'],
  [
    /^(?![^\n]*[\t;])(\[?\([^()\n]*|\{\s*('|\d+:)[^\n]*), /,
    `made of Python tuples or dicts, so it is not clear where each name ends. ${AS_CSV}`,
  ],
];

export function refuseBinary(mark: string): void {
  refuse(BINARY, mark);
}

export function refuseForeignText(content: string): void {
  refuse(TEXT, content);
}

function refuse(signs: Signs, text: string): void {
  const found = signs.find(([sign]) => sign.test(text));
  // A command at the end takes no full stop, which would be copied with it.
  if (found) fail(`This is ${found[1]}${found[1].includes('FILE') ? '' : '.'}`);
}
