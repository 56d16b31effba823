import { fail } from '../errors.js';
import { isNumber } from './fields.js';
import { kindOf } from './names.js';
import { filled, type Sample, shareOf } from './rows.js';

/** Layouts that have no mark, and that only their rows give away. */
const FOREIGN = {
  tgf: "Trivial Graph Format (TGF). Keep its edges: sed '1,/^#/d' FILE",
  lgl: 'LGL. Convert it with igraph: Graph.Read_Lgl("FILE").write_graphml("graph.graphml")',
  networkx:
    'from networkx, and either its names hold spaces or it is a multiline adjacency list. Use write_graphml.',
  sideways: 'an edge list on its side, with an edge in each column. Transpose it.',
  triangle: 'half of a matrix. Fill each row to the full length with zeros.',
  metis:
    "METIS or the like, in which a row's place names its node. Drop any row of counts, and start each row with its node.",
};

function refuseIf(isFound: boolean, format: keyof typeof FOREIGN): void {
  if (isFound) fail(`This is ${FOREIGN[format]}`);
}

/** Refuses the formats in which a line with # is no comment. */
export function refuseSections(lines: readonly string[]): void {
  const words = lines.map((text) => text.trim().split(/\s+/, 3));
  const divide = words.findIndex((line) => line.join() === '#');
  const [above, links] = [words.slice(0, Math.max(0, divide)), words.slice(divide + 1)];
  const nodes = new Set(above.map(([first]) => first));
  const areNodes = nodes.size === divide && above.some(([, label]) => !nodes.has(label));
  refuseIf(areNodes && shareOf(links, ([from, to]) => nodes.has(from) && nodes.has(to)) === 1, 'tgf');

  // Under each `# node` stand its neighbours, each with a weight at most.
  const firsts = new Set(words.map(([first]) => first));
  const sections = words.filter(([first, node], at) => first === '#' && node && words[at + 1]?.[0] !== node);
  const fits = words.every(
    (line) => line.length <= 2 && (sections.includes(line) || isNumber(line[1] ?? '0')),
  );
  const areNamed = shareOf(sections, ([, node]) => firsts.has(node)) >= 0.2 || words[1]?.length === 1;
  refuseIf(sections.length > 1 && sections[0] === words[0] && fits && areNamed, 'lgl');
}

export function refuseForeignRows({ rows, delimiter }: Sample): void {
  // networkx ends each edge with its attributes, so the two names are all that stands before them.
  const places = rows.map(({ fields }) => fields.findIndex((field) => kindOf(field) === 'data'));
  refuseIf(
    delimiter === ' ' &&
      places.some((place) =>
        place === 1 ? places[0] < 0 : place > 2 && kindOf(rows[0].fields[2]) !== 'number',
      ),
    'networkx',
  );

  const lists = rows.map((row) => filled(row).map(Number));
  if (lists.flat().some(Number.isNaN)) return;
  const growsBy = (step: number): boolean =>
    lists.every(({ length }, at) => length === lists[0].length + step * at);
  const hasRepeat = lists.some((list) => new Set(list).size < list.length);
  refuseIf(lists.length === 2 && lists[0].length > 5 && growsBy(0), 'sideways');
  refuseIf(lists.length > 2 && hasRepeat && (growsBy(1) || growsBy(-1)), 'triangle');
  const isCounted = lists[0][0] >= lists.length - 1 && areSymmetric(lists.slice(1), 1);
  refuseIf(lists.length > 4 && (isCounted || areSymmetric(lists, 0) || areSymmetric(lists, 1)), 'metis');
}

/** Whether each row lists just the rows that list it, when they are numbered from `first`. */
function areSymmetric(lists: readonly number[][], first: number): boolean {
  const sampled = lists.map((list) => list.filter((node) => node - first < lists.length));
  const areReturned = sampled.every((list, at) =>
    list.every((node) => node !== at + first && lists[node - first]?.includes(at + first)),
  );
  return areReturned && sampled.flat().length > Math.max(5, lists.length / 10);
}
