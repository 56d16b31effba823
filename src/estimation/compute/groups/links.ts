import { IN, OUT } from '../../../graph/lookup.js';
import type { Amounts } from './accounts.js';
import type { CrossedLinks } from './crossed.js';
import type { Grouping } from './grouping.js';
import { CELEBRITY, HUB, type WeightedSample, type Weights } from './sample.js';

/** `amounts` are the follows from each group to each, row by row. A link with no direction is one each way. */
export interface Links extends Amounts {
  /** The degrees of each group's accounts, added up. */
  readonly ends: Float64Array;
}

/** Some entries of one list that are alike. */
interface Bunch {
  readonly node: number;
  /** Of the accounts that they name. */
  readonly role: number;
  readonly group: number;
  readonly direction: number;
  readonly count: number;
}

const ROLES = 3;
const DIRECTIONS = 4;

/**
 * The links among the groups, in each measurement. A link is in the lists of both its ends, so each entry counts for
 * half of its account's weight. But a hub's list is in hand, so it replaces the sampled half of the links to hubs.
 *
 * Where neighbours have no labels, a hub's list is of no use, and a link to a hub is read wholly from its other end.
 * The lists then tell only how many links join two other accounts, and the crossed links tell their groups.
 */
export function linksByGroup(
  sample: WeightedSample,
  grouping: Grouping,
  isDirected: boolean,
  crossed: () => CrossedLinks,
): Links[] {
  const { roles } = sample;
  const { values, groupOf, coversNeighbors } = grouping;
  const bunches = bunchesOf(sample, grouping, isDirected);
  const unlabelled = coversNeighbors ? [] : crossedByGroup(crossed(), sample, grouping, isDirected);

  return sample.weights.map((weights, measurement) => {
    const table = new LinkTable(values.length);
    const toCelebrity = celebrityFactor(bunches, weights);
    const sampled = new Float64Array(roles.length);
    let unlabelledLinks = 0;
    for (const { node, role, group, direction, count } of bunches) {
      const weight = weights.ofLookup[node];
      const isFromHub = roles[node] === HUB;
      let part = weight / 2;
      if (role === CELEBRITY) part = weight * toCelebrity;
      else if (role === HUB && !isFromHub) part = coversNeighbors ? 0 : weight;
      else if (role !== HUB && isFromHub) part += coversNeighbors ? 0.5 : -0.5;
      if (role === 0 && !coversNeighbors) unlabelledLinks += part * count;
      else table.add(groupOf[node], group, direction, part * count);
      if (!isFromHub) sampled[node] += part * count;
    }
    if (unlabelledLinks > 0) table.addScaled(unlabelled[measurement] ?? unlabelled[0], unlabelledLinks);
    const sum = sampled.reduce((total, links) => total + links, 0);
    const unit = sampled.reduce((total, links) => total + links ** 2, 0) / sum || 0;
    return { amounts: table.arcs, ends: table.ends, unit };
  });
}

/** Whole numbers, so that no sum depends on the order of a list. */
function bunchesOf(
  { lists, roles }: WeightedSample,
  { values, groupOf, coversNeighbors }: Grouping,
  isDirected: boolean,
): Bunch[] {
  const { offsets, targets, directions } = lists;
  const counts = new Uint32Array(values.length * ROLES * DIRECTIONS);
  const bunches: Bunch[] = [];
  for (let node = 0; node < roles.length; node++) {
    const kinds: number[] = [];
    for (let i = offsets[node]; i < offsets[node + 1]; i++) {
      const role = roles[targets[i]] ?? 0;
      const group = role === 0 && !coversNeighbors ? 0 : groupOf[targets[i]];
      const kind = (group * ROLES + role) * DIRECTIONS + (isDirected ? directions[i] : OUT | IN);
      if (counts[kind]++ === 0) kinds.push(kind);
    }
    for (const kind of kinds.sort((a, b) => a - b)) {
      const [group, role] = [Math.floor(kind / DIRECTIONS / ROLES), Math.floor(kind / DIRECTIONS) % ROLES];
      bunches.push({ node, role, group, direction: kind % DIRECTIONS, count: counts[kind] });
      counts[kind] = 0;
    }
  }
  return bunches;
}

/** The links to celebrities that the walk cannot reach are taken to be like those that it can. */
function celebrityFactor(bunches: readonly Bunch[], { ofLookup, celebrityLinks }: Weights): number {
  let reached = 0;
  for (const { node, role, count } of bunches) if (role === CELEBRITY) reached += ofLookup[node] * count;
  return Math.max(1, celebrityLinks / reached || 1);
}

/** The crossed links between accounts that are not hubs: of all walkers, and then without each. */
function crossedByGroup(
  { entries, weights }: CrossedLinks,
  { lists, roles }: WeightedSample,
  { values, groupOf }: Grouping,
  isDirected: boolean,
): LinkTable[] {
  return weights.map((weightOf) => {
    const table = new LinkTable(values.length);
    entries.forEach(([node, position], index) => {
      const other = lists.targets[position];
      if (roles[node] !== 0 || roles[other] !== 0) return;
      table.add(
        groupOf[node],
        groupOf[other],
        isDirected ? lists.directions[position] : OUT | IN,
        weightOf[index],
      );
    });
    return table;
  });
}

class LinkTable {
  readonly arcs: Float64Array;
  readonly ends: Float64Array;
  private links = 0;

  constructor(private readonly groups: number) {
    this.arcs = new Float64Array(groups * groups);
    this.ends = new Float64Array(groups);
  }

  add(from: number, to: number, direction: number, links: number): void {
    if (direction & OUT) this.arcs[from * this.groups + to] += links;
    if (direction & IN) this.arcs[to * this.groups + from] += links;
    this.ends[from] += links;
    this.ends[to] += links;
    this.links += links;
  }

  /** Adds this many links, divided as another table's are. If that is empty, nothing can be said of any cell. */
  addScaled(other: LinkTable, links: number): void {
    const scale = links / other.links;
    for (let cell = 0; cell < this.arcs.length; cell++) this.arcs[cell] += scale * other.arcs[cell];
    for (let group = 0; group < this.groups; group++) this.ends[group] += scale * other.ends[group];
  }
}
