export interface Reference {
  /** As the text cites it. */
  readonly citation: string;
  readonly authors: string;
  readonly year: number;
  readonly title: string;
  readonly venue: string;
}

/** In the order of a bibliography. */
export const REFERENCES = {
  jackknife: {
    citation: 'Efron',
    authors: 'Efron, B.',
    year: 1982,
    title: 'The Jackknife, the Bootstrap and Other Resampling Plans',
    venue: 'Philadelphia: SIAM',
  },
  wrw: {
    citation: 'Han and Sethu',
    authors: 'Han, G. and Sethu, H.',
    year: 2016,
    title: 'Waddling Random Walk: Fast and Accurate Mining of Motif Statistics in Large Graphs',
    venue: 'IEEE International Conference on Data Mining (ICDM). arXiv:1605.09776',
  },
  collisions: {
    citation: 'Hardiman and Katzir',
    authors: 'Hardiman, S. J. and Katzir, L.',
    year: 2013,
    title: 'Estimating Clustering Coefficients and Size of Social Networks via Random Walk',
    venue: 'International World Wide Web Conference (WWW)',
  },
  triads: {
    citation: 'Holland and Leinhardt',
    authors: 'Holland, P. W. and Leinhardt, S.',
    year: 1970,
    title: 'A Method for Detecting Structure in Sociometric Data',
    venue: 'American Journal of Sociology 76(3), 492–513',
  },
  motifs: {
    citation: 'Milo et al.',
    authors: 'Milo, R., Shen-Orr, S., Itzkovitz, S., Kashtan, N., Chklovskii, D. and Alon, U.',
    year: 2002,
    title: 'Network Motifs: Simple Building Blocks of Complex Networks',
    venue: 'Science 298(5594), 824–827',
  },
  profile: {
    citation: 'Milo et al.',
    authors:
      'Milo, R., Itzkovitz, S., Kashtan, N., Levitt, R., Shen-Orr, S., Ayzenshtat, I., Sheffer, M. and Alon, U.',
    year: 2004,
    title: 'Superfamilies of Evolved and Designed Networks',
    venue: 'Science 303(5663), 1538–1542',
  },
  assortativity: {
    citation: 'Newman',
    authors: 'Newman, M. E. J.',
    year: 2002,
    title: 'Assortative Mixing in Networks',
    venue: 'Physical Review Letters 89, 208701',
  },
  mixing: {
    citation: 'Newman',
    authors: 'Newman, M. E. J.',
    year: 2003,
    title: 'Mixing Patterns in Networks',
    venue: 'Physical Review E 67, 026126',
  },
  graphlets: {
    citation: 'Pržulj et al.',
    authors: 'Pržulj, N., Corneil, D. G. and Jurisica, I.',
    year: 2004,
    title: 'Modeling Interactome: Scale-Free or Geometric?',
    venue: 'Bioinformatics 20(18), 3508–3515',
  },
  maximumEntropy: {
    citation: 'Squartini and Garlaschelli',
    authors: 'Squartini, T. and Garlaschelli, D.',
    year: 2011,
    title: 'Analytical Maximum-Likelihood Method to Detect Patterns in Real Networks',
    venue: 'New Journal of Physics 13, 083001',
  },
} satisfies Record<string, Reference>;

export function cite({ citation, year }: Reference): string {
  return `(${citation}, ${year})`;
}

export function citedIn(text: string): Reference[] {
  return Object.values(REFERENCES).filter((reference) => text.includes(cite(reference)));
}
