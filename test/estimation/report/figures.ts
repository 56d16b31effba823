import { measuredValuesOf } from '../../../src/comparison/measured.js';
import { type Figure, figureOf } from '../../../src/estimation/statistics/figure.js';

/** Every figure of a document, under a key that is the same in all documents. */
export function figuresIn(document): Map<string, Figure> {
  const figures = new Map([...measuredValuesOf(document)].map(([key, { figure }]) => [key, figure]));
  for (const [kind, points] of Object.entries(document.degrees))
    for (const point of points) figures.set(`degree ${kind} ${point.degree}`, figureOf(point, 'share'));
  return figures;
}
