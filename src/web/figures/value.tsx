import type { JSX } from 'preact';
import type { PatternEstimate } from '../../estimation/estimates.js';
import { isDoubtful, REASONS, type Reason } from '../../estimation/statistics/figure.js';
import { standingOf } from '../../summary/chance.js';
import { estimated, range, type Shown } from './format.js';

/** An estimate and its interval, in figures. */
export function Estimate({ figure }: { figure: Shown }): JSX.Element {
  const isMarked = isDoubtful(figure);
  const why = figure.reasons.length > 0 ? `Unreliable, because ${reasonWords(figure.reasons)}` : 'Not tested';
  return (
    <span class={isMarked ? 'value doubtful' : 'value'} title={isMarked ? why : undefined}>
      <span>
        {isMarked && '† '}
        {estimated(figure)}
      </span>{' '}
      <small>{range(figure)}</small>
    </span>
  );
}

function reasonWords(reasons: readonly Reason[]): string {
  return reasons.map((reason) => REASONS[reason] ?? reason).join(', or ');
}

/** Explains the mark on those of these figures that are unreliable, for readers who cannot point at one. */
export function doubtNote(figures: readonly Shown[]): string {
  const reasons = new Set(figures.flatMap(({ value, reasons }) => (value === null ? [] : reasons)));
  reasons.delete('given');
  return reasons.size > 0 ? `A value marked † is unreliable, because ${reasonWords([...reasons])}.` : '';
}

const STANDING_WORDS = { commoner: 'commoner', rarer: 'rarer', level: 'near chance' };

/** What a pattern's ratio to chance shows, once the model's own error is allowed for. */
export function StandingWord({ estimate }: { estimate?: PatternEstimate }): JSX.Element | null {
  const standing = estimate ? standingOf(estimate) : 'unknown';
  return standing === 'unknown' ? null : (
    <span class={`standing ${standing}`}>{STANDING_WORDS[standing]}</span>
  );
}
