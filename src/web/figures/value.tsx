import type { JSX } from 'preact';
import type { Measured } from '../../comparison/comparison.js';
import type { PatternEstimate } from '../../estimation/estimates.js';
import { standingOf } from '../../summary/chance.js';
import { estimated, range } from './format.js';

/** An estimate and its interval, in figures. */
export function Value({ measured: { value, interval, reliable } }: { measured: Measured }): JSX.Element {
  const isDoubtful = value !== null && !reliable;
  return (
    <span class={isDoubtful ? 'value doubtful' : 'value'}>
      <span>
        {isDoubtful && <abbr title="Unreliable: its interval is not to be trusted">† </abbr>}
        {estimated(value, interval)}
      </span>{' '}
      <small>{range(interval)}</small>
    </span>
  );
}

const STANDING_WORDS = { commoner: 'commoner', rarer: 'rarer', level: 'near chance' };

/** What a pattern's ratio to chance shows, once the model's own error is allowed for. */
export function StandingWord({ estimate }: { estimate?: PatternEstimate }): JSX.Element | null {
  const standing = estimate ? standingOf(estimate) : 'unknown';
  return standing === 'unknown' ? null : (
    <span class={`standing ${standing}`}>{STANDING_WORDS[standing]}</span>
  );
}
