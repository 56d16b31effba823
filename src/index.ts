export type {
  DegreeDistributions,
  DegreePoint,
  Estimates,
  GroupEstimate,
  Interval,
  LabelEstimate,
  MixingEstimate,
  MotifEstimate,
  NetworkEstimate,
  TriadEstimate,
  WalkProgress,
  Warning,
} from './estimation/estimates.js';
export type { Reason, Status } from './estimation/statistics/figure.js';
export type { EdgeRule } from './graph/lookup.js';
export { estimateMotifs } from './library/estimate-motifs.js';
export type {
  AccountLabels,
  BothLists,
  DrawAccounts,
  Drawn,
  EstimateOptions,
  Id,
  LabelsOf,
  Neighbors,
  NeighborsOf,
} from './library/options.js';
