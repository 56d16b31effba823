export type {
  DegreeDistributions,
  DegreePoint,
  Estimates,
  Interval,
  MotifEstimate,
  NetworkEstimate,
  TriadEstimate,
  WalkProgress,
  Warning,
} from './estimation/estimates.js';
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
