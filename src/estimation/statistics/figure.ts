/** A 95% interval, lower end first. */
export type Interval = readonly [number, number];

/** `exact` means counted: every account was looked up, nothing was hidden and nothing was assumed. */
export const STATUSES = ['exact', 'reliable', 'unreliable'] as const;
export type Status = (typeof STATUSES)[number];

/** Why a value is unreliable. Each phrase completes "It is unreliable because …". */
export const REASONS = {
  'no-value': 'it cannot be estimated yet',
  'short-walk': 'the walk is too short',
  'few-sightings': 'it rests on too few sightings',
  'too-uncertain': 'its error is too large for an interval to be trusted',
  'no-spread': 'the walkers give no measure of its error',
  'below-counted': 'it is lower than what the crawl has already counted',
  assumption: 'an assumption about accounts too large to list could move it further than chance does',
  'unlisted-accounts': 'it leaves out accounts too large to list',
  'separate-components': 'the walkers are in parts of the network that no link joins',
  'walk-confined': 'the walkers have not left the accounts that they all know',
  given: 'it was given, and not measured',
  unrecorded: 'the version of Waddle that estimated it did not vouch for it',
} as const;
export type Reason = keyof typeof REASONS;

/** Any estimated value. It is unreliable exactly when it has reasons, and otherwise it has an interval. */
export interface Figure {
  readonly value: number | null;
  readonly interval: Interval | null;
  /** Of the whole error, in the value's own units. */
  readonly standardError: number | null;
  readonly status: Status;
  readonly reasons: readonly Reason[];
}

/** A sentence for a paper's methods, about something that entered the intervals. */
export interface Note {
  readonly code: string;
  readonly text: string;
}

export const NO_FIGURE: Figure = {
  value: null,
  interval: null,
  standardError: null,
  status: 'unreliable',
  reasons: ['no-value'],
};

export function exactFigure(value: number | null): Figure {
  if (value === null || !Number.isFinite(value)) return NO_FIGURE;
  return { value, interval: [value, value], standardError: 0, status: 'exact', reasons: [] };
}

export function isReliable({ status }: Pick<Figure, 'status'>): boolean {
  return status !== 'unreliable';
}

/** Whether the user gave the value. A comparison from a service of an earlier release has no reasons. */
export function isGiven({ reasons = [] }: Partial<Pick<Figure, 'reasons'>>): boolean {
  return reasons.includes('given');
}

/** Whether a value is shown with a mark of doubt. */
export function isDoubtful(figure: Pick<Figure, 'value' | 'status' | 'reasons'>): boolean {
  return figure.value !== null && !isReliable(figure) && !isGiven(figure);
}

/**
 * In a document a figure is a run of fields: `count`, `countInterval`, `countReliable` and so on. A concentration or
 * a share is the main value of its row, and its fields go without the prefix: `interval`, `reliable`.
 */
export type FieldName<Name extends string, Part extends string> = Name extends 'concentration' | 'share'
  ? Uncapitalize<Part>
  : `${Name}${Part}`;

export function fieldName<Name extends string, Part extends string>(
  name: Name,
  part: Part,
): FieldName<Name, Part> {
  const isMain = name === 'concentration' || name === 'share';
  return (isMain ? part[0].toLowerCase() + part.slice(1) : name + part) as FieldName<Name, Part>;
}

/** The last three are left out beside a null, because a document of k 8 holds tens of thousands of those. */
export type FigureFields<Name extends string> = Readonly<
  Record<Name, number | null> &
    Record<FieldName<Name, 'Interval'>, Interval | null> &
    Record<FieldName<Name, 'Reliable'>, boolean> &
    Partial<
      Record<FieldName<Name, 'StandardError'>, number | null> &
        Record<FieldName<Name, 'Status'>, Status> &
        Record<FieldName<Name, 'Reasons'>, readonly Reason[]>
    >
>;

/** Writes figures as the fields of a document. */
export function fieldsOf<Name extends string>(figures: Record<Name, Figure>): FigureFields<Name> {
  const fields: Record<string, unknown> = {};
  for (const [name, figure] of Object.entries<Figure>(figures)) {
    fields[name] = figure.value;
    fields[fieldName(name, 'Interval')] = figure.interval;
    fields[fieldName(name, 'Reliable')] = isReliable(figure);
    if (figure.value === null) continue;
    fields[fieldName(name, 'StandardError')] = figure.standardError;
    fields[fieldName(name, 'Status')] = figure.status;
    fields[fieldName(name, 'Reasons')] = figure.reasons;
  }
  return fields as FigureFields<Name>;
}

/** Reads a figure back from a row of a document, as in `figureOf(motif, 'count')` or `figureOf(network, 'nodes')`. */
export function figureOf<Name extends string>(
  row: Readonly<Partial<Record<NoInfer<Name>, number | null>>>,
  name: Name,
): Figure {
  const value = row[name] ?? null;
  if (value === null) return NO_FIGURE;
  const field = <Type>(part: string): Type | undefined =>
    (row as Record<string, Type | undefined>)[fieldName(name, part)];
  // A service of an earlier release sends the flag alone.
  const status = field<Status>('Status') ?? (field('Reliable') ? 'reliable' : 'unreliable');
  return {
    value,
    interval: field<Interval>('Interval') ?? null,
    standardError: field<number>('StandardError') ?? null,
    status,
    reasons: field<Reason[]>('Reasons') ?? (status === 'unreliable' ? ['unrecorded'] : []),
  };
}
