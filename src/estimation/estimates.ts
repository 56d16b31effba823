import Type from 'typebox';
import { EDGE_RULES, UNREADABLE_REASONS } from '../graph/lookup.js';
import { closed, type Described, orNull } from '../schema.js';
import type { Method } from './plan.js';
import {
  byId,
  DEGREE_STATISTICS,
  type DirectedFigure,
  GROUP_STATISTICS,
  LABEL_STATISTICS,
  MIXING_STATISTICS,
  NETWORK_STATISTICS,
  type NetworkFigure,
  networkFigures,
  PATTERN_STATISTICS,
} from './statistics/declarations.js';
import { figureProperties, keyOf, listOf } from './statistics/schema-parts.js';
import { WARNINGS } from './statistics/warning-codes.js';

// The estimates document. Each part is a schema, and the type of the same name derives from it.

export type { Interval } from './statistics/figure.js';

const Pairs = listOf(
  Type.Unsafe<readonly [number, number]>(Type.Array(Type.Integer(), { minItems: 2, maxItems: 2 })),
);

const WalkProgress = closed({
  steps: Type.Integer(),
  lookups: Type.Integer(),
  unreadable: Type.Integer({ description: 'Lookups that found no readable list.' }),
});
export type WalkProgress = Described<typeof WalkProgress>;

export const Motif = closed(
  {
    k: Type.Integer(),
    id: Type.String({ description: 'G1 to G29 up to five nodes, and a graph6 string above that.' }),
    name: orNull(Type.String()),
    edges: Pairs,
  },
  { title: 'Motif' },
);

const PatternEstimate = closed({
  id: Type.String({ description: 'Its name in igraph and networkx, such as 021D.' }),
  ...figureProperties(PATTERN_STATISTICS),
  profile: orNull(Type.Number(), 'Its entry in the normalised ratio profile of its size.'),
});
/** A motif or a triad. Where it has no concentration, `reliable` is that of its count. */
export type PatternEstimate = Described<typeof PatternEstimate>;

const MotifEstimate = closed({ ...PatternEstimate.properties, ...Motif.properties });
export type MotifEstimate = Described<typeof MotifEstimate>;

const TriadEstimate = closed({ ...PatternEstimate.properties, arcs: Pairs });
/** Its concentration is its share of the 13 connected types, and null for the other three. */
export type TriadEstimate = Described<typeof TriadEstimate>;

const DegreePoint = closed({ degree: Type.Integer(), ...figureProperties(DEGREE_STATISTICS) });
export type DegreePoint = Described<typeof DegreePoint>;

const DegreeDistributions = closed(
  {
    total: listOf(DegreePoint),
    in: Type.Optional(listOf(DegreePoint)),
    out: Type.Optional(listOf(DegreePoint)),
    mutual: Type.Optional(listOf(DegreePoint)),
  },
  { description: 'The last three are given under the edge rule `directed`.' },
);
export type DegreeDistributions = Described<typeof DegreeDistributions>;

const networkProperties = <Id extends NetworkFigure>(ids: NetworkFigure[]) =>
  figureProperties(byId(ids as Id[], (id) => NETWORK_STATISTICS[id]));
const NetworkEstimate = closed({
  ...networkProperties<Exclude<NetworkFigure, DirectedFigure>>(networkFigures(false)),
  ...Type.Partial(
    closed(
      networkProperties<DirectedFigure>(
        networkFigures(true).filter((id) => NETWORK_STATISTICS[id].isDirected),
      ),
    ),
  ).properties,
});
export type NetworkEstimate = Described<typeof NetworkEstimate>;

const LabelValue = orNull(Type.String(), 'Null stands for the accounts that have no value.');

const GroupEstimate = closed({ value: LabelValue, ...figureProperties(GROUP_STATISTICS) });
export type GroupEstimate = Described<typeof GroupEstimate>;

const MixingEstimate = closed({ from: LabelValue, to: LabelValue, ...figureProperties(MIXING_STATISTICS) });
export type MixingEstimate = Described<typeof MixingEstimate>;

const LabelEstimate = closed({
  label: Type.String(),
  ...figureProperties(LABEL_STATISTICS),
  values: listOf(GroupEstimate, 'The groups that were met, in the order of their values, with null last.'),
  mixing: listOf(MixingEstimate, 'Every ordered pair of those groups, row by row. The shares add up to 1.'),
});
export type LabelEstimate = Described<typeof LabelEstimate>;

export const Warning = closed({
  code: Type.String({ description: `Stable, for programs: ${Object.keys(WARNINGS).join(', ')}.` }),
  message: Type.String(),
  sizes: Type.Optional(listOf(Type.Integer(), 'The motif sizes that it concerns, if not the whole job.')),
});
export type Warning = Described<typeof Warning>;

export const Estimates = closed(
  {
    method: keyOf<Method>({ wrw: true, 'wrw-plus': true }),
    seed: Type.Integer(),
    progress: WalkProgress,
    edges: Type.Optional(
      Type.Enum([...EDGE_RULES], { type: 'string', description: 'Absent for an undirected network.' }),
    ),
    motifs: listOf(MotifEstimate),
    triads: Type.Optional(listOf(TriadEstimate, 'All 16 types, under the edge rule `directed`.')),
    network: NetworkEstimate,
    degrees: Type.Optional(DegreeDistributions),
    groups: Type.Optional(listOf(LabelEstimate, 'One entry for each label. Absent when there are none.')),
    unreadable: Type.Optional(
      closed(
        byId(UNREADABLE_REASONS, () => Type.Integer()),
        { description: 'How many lookups found no list, by reason.' },
      ),
    ),
    draws: Type.Optional(
      closed(
        {
          accounts: Type.Integer(),
          largestUnseenDegree: orNull(
            Type.Number(),
            'The most neighbours that an account could plausibly have and go unseen. Null on an unfair frame.',
          ),
        },
        { description: 'Absent when no random accounts were drawn.' },
      ),
    ),
    leftOut: Type.Optional(
      closed(
        { entries: Type.Integer(), share: Type.Number() },
        {
          description:
            'How many list entries were read, and the share that named accounts outside the population.',
        },
      ),
    ),
    basis: Type.Optional(
      listOf(
        closed({ code: Type.String(), text: Type.String() }),
        "Each factor, allowance and assumption that entered these intervals, as a sentence for a paper's methods.",
      ),
    ),
    warnings: listOf(Warning),
  },
  { title: 'Estimates', description: 'A value that cannot be estimated yet is null, never 0 or NaN.' },
);
export type Estimates = Described<typeof Estimates>;
