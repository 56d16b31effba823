import { scaleLog } from 'd3-scale';
import type { MotifEstimate } from '../../../estimation/estimates.js';
import { powerOfTen } from '../format.js';

export interface LogAxis {
  /** From 0 at the low end of the axis to 1 at the high end. */
  place(value: number): number;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

const MOST_TICKS = 6;

/** Whole decades, from below the least of these concentrations up to 1. Lower values, and zero, are placed at 0. */
export function logAxis(motifs: readonly (MotifEstimate | undefined)[]): LogAxis {
  // A lower end near zero would squeeze all else, so it may stretch the axis by one decade at most.
  const lows = motifs.map((motif) =>
    motif?.concentration ? Math.max(motif.interval?.[0] ?? motif.concentration, motif.concentration / 10) : 1,
  );
  const decades = Math.ceil(-Math.log10(Math.min(0.01, ...lows)));
  const stride = Math.ceil(decades / MOST_TICKS);
  const count = Math.ceil(decades / stride);
  const scale = scaleLog([10 ** -(count * stride), 1], [0, 1]).clamp(true);
  return {
    place: (value) => (value > 0 ? scale(value) : 0),
    ticks: Array.from({ length: count + 1 }, (_, tick) => ({
      at: 1 - tick / count,
      label: tick === 0 ? '1' : powerOfTen(-tick * stride),
    })),
  };
}
