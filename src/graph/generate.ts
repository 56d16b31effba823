import { ArcList, graphFromArcs } from './build.js';
import { degreeOf, type Graph, neighborsOf } from './graph.js';
import type { Labels } from './lookup.js';
import { Random } from './random.js';

export interface GeneratorOptions {
  readonly nodes: number;
  /** About 10 when absent. */
  readonly meanDegree?: number;
  readonly seed?: number;
}

const NODES_IN_A_COMMUNITY = 250;

/** A connected graph with hubs, triangles and communities of about 250 nodes. */
export function socialGraph(options: GeneratorOptions): Graph {
  const communities = Math.ceil(options.nodes / NODES_IN_A_COMMUNITY);
  return grow(options, { communities, homeChance: 0.6, triangleChance: 0.5 });
}

/** A connected, clustered graph whose degrees follow a power law, after Holme and Kim. */
export function heavyTailedGraph(options: GeneratorOptions): Graph {
  return grow(options, { communities: 0, homeChance: 0, triangleChance: 0.5 });
}

interface Habits {
  readonly communities: number;
  /** The chance that a newcomer looks for a stranger in its own community. */
  readonly homeChance: number;
  /** The chance that a newcomer's next link is to a neighbour of its last stranger. */
  readonly triangleChance: number;
}

/** Nodes arrive one by one, and link to strangers in proportion to degree or to those strangers' neighbours. */
function grow({ nodes, meanDegree = 10, seed = 1 }: GeneratorOptions, habits: Habits): Graph {
  if (!Number.isInteger(nodes) || nodes < 2)
    throw new RangeError(`A graph needs 2 nodes or more, not ${nodes}.`);
  if (!(meanDegree >= 2)) throw new RangeError(`A mean degree must be 2 or more, not ${meanDegree}.`);
  const random = new Random(seed);
  const arcs = new ArcList(Math.ceil(nodes * meanDegree * 0.51));
  // A node's own arcs are contiguous: they start at firstArc[node].
  const firstArc = new Uint32Array(nodes + 1);
  // A member stands in its community's list once for each link that it drew there.
  const members: number[][] = Array.from({ length: habits.communities }, () => []);
  // The latest node to link to each node, and the same while that node is still choosing.
  const linkedBy = new Int32Array(nodes);
  const chosenBy = new Int32Array(nodes);

  const anyone = (node: number): number => (node === 1 ? 0 : arcs.endAt(random.below(2 * firstArc[node])));
  // Taking only the nodes that it linked to, which are older, would let the first few nodes swallow the graph.
  const neighborOf = (node: number): number => {
    const own = firstArc[node + 1] - firstArc[node];
    if (own === 0 || (linkedBy[node] > 0 && random.next() < 0.5)) return linkedBy[node];
    return arcs.endAt(2 * (firstArc[node] + random.below(own)) + 1);
  };

  for (let node = 1; node < nodes; node++) {
    const home: number[] | undefined = members[random.below(habits.communities)];
    // From 1 to meanDegree − 1 links, so that there are leaves too.
    const links = Math.min(node, 1 + Math.floor(random.next() * (meanDegree - 2) + random.next()));
    let stranger = -1;
    for (let made = 0, tries = 0; made < links && tries < 4 * links; tries++) {
      const closesTriangle = stranger >= 0 && random.next() < habits.triangleChance;
      const atHome = !closesTriangle && !!home?.length && random.next() < habits.homeChance;
      if (!closesTriangle) stranger = atHome ? home[random.below(home.length)] : anyone(node);
      const friend = closesTriangle ? neighborOf(stranger) : stranger;
      if (chosenBy[friend] === node) continue;
      chosenBy[friend] = node;
      arcs.add(node, friend);
      if (atHome) home.push(friend);
      made++;
    }
    home?.push(node);
    firstArc[node + 1] = arcs.length;
    for (let arc = firstArc[node]; arc < arcs.length; arc++) linkedBy[arcs.endAt(2 * arc + 1)] = node;
  }
  return graphFromArcs(nodes, arcs.ends());
}

const LANGUAGES = ['en', 'en', 'en', 'en', 'pt', 'pt', 'pt', 'ja', 'ja', 'de'];
const LABEL_STREAM = 6;
const COPY_CHANCE = 0.85;
const BOT_CHANCE = { fewLinks: 0.2, manyLinks: 0.04, mostOfFew: 4 };

/**
 * Made-up labels for a generated graph, with row i for node i. Most accounts take the `language` of an older
 * neighbour, so like links to like. A `bot` is more often an account with few links.
 */
export function generatedLabels(graph: Graph, seed = 1): Labels {
  const random = new Random(seed, LABEL_STREAM);
  const language: string[] = [];
  const bot: string[] = [];
  for (let node = 0; node < graph.nodeCount; node++) {
    const degree = degreeOf(graph, node);
    // Copying hubs would soon give everyone one language.
    const models = neighborsOf(graph, node).filter(
      (other) => other < node && degreeOf(graph, other) <= 10 * degree,
    );
    const copies = models.length > 0 && random.next() < COPY_CHANCE;
    language.push(
      copies ? language[models[random.below(models.length)]] : LANGUAGES[random.below(LANGUAGES.length)],
    );
    const chance = degree <= BOT_CHANCE.mostOfFew ? BOT_CHANCE.fewLinks : BOT_CHANCE.manyLinks;
    bot.push(random.next() < chance ? 'yes' : 'no');
  }
  return { ids: language.map((_, node) => `${node}`), columns: { language, bot } };
}
