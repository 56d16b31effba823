import type { Score } from './score.js';

export interface Comparison {
  readonly title: string;
  readonly scores: readonly Score[];
}

const MEASURES = { errorOfRun: 'error of one run', errorOfMean: 'error of the mean' } as const;

/** Okabe and Ito's colours, each with a shape of its own, so that neither is needed to tell methods apart. */
const MARKS = [
  ['#d55e00', 'M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0'],
  ['#0072b2', 'M-4-4h8v8h-8z'],
  ['#009e73', 'M0-5l5 9h-10z'],
  ['#cc79a7', 'M0-6l5 6-5 6-5-6z'],
  ['#e69f00', 'M0 5l5-9h-10z'],
];

const LABEL_WIDTH = 170;
const PANEL_WIDTH = 340;
const PANEL_GAP = 40;
const LINE_HEIGHT = 24;
const LEGEND_STEP = 120;

/** A dot plot: a band for each comparison, a panel for each measure, a line for each row. */
export function plot(comparisons: readonly Comparison[]): string {
  const all = comparisons.flatMap(({ scores }) => scores);
  const methods = [...new Set(all.map(({ method }) => method))];
  const rows = [...new Set(all.map(({ row }) => row))];
  const mark = (method: string, x: number, y: number): string => {
    const [color, shape] = MARKS[methods.indexOf(method) % MARKS.length];
    return `<path transform="translate(${x.toFixed(1)} ${y})" d="${shape}" fill="${color}" opacity=".85"/>`;
  };
  const parts = methods.flatMap((method, i) => [
    mark(method, LABEL_WIDTH + i * LEGEND_STEP, 20),
    text(method, LABEL_WIDTH + i * LEGEND_STEP + 12, 24, 'start'),
  ]);

  const bandHeight = (rows.length + 3) * LINE_HEIGHT;
  comparisons.forEach(({ title, scores }, band) => {
    const top = 70 + band * bandHeight;
    const bottom = top + rows.length * LINE_HEIGHT;
    const yOf = (line: number): number => top + (line + 0.5) * LINE_HEIGHT;
    parts.push(
      ...rows.map(({ graph, k }, line) => text(`${graph}, k ${k}`, LABEL_WIDTH - 12, yOf(line) + 4, 'end')),
    );
    (Object.keys(MEASURES) as (keyof typeof MEASURES)[]).forEach((measure, panel) => {
      const left = LABEL_WIDTH + panel * (PANEL_WIDTH + PANEL_GAP);
      const drawn = scores.filter((each) => each[measure] > 1e-9);
      const powers = drawn.map((each) => Math.log10(each[measure]));
      const low = Math.floor(Math.min(-1, ...powers));
      const high = Math.ceil(Math.max(low + 1, ...powers));
      const xOf = (power: number): number => left + ((power - low) / (high - low)) * PANEL_WIDTH;
      parts.push(text(`${title}: ${MEASURES[measure]}`, left + PANEL_WIDTH / 2, top - 10, 'middle'));
      for (let power = low; power <= high; power++) {
        parts.push(`<path d="M${xOf(power)} ${top}V${bottom}" stroke="#bbb"/>`);
        parts.push(text(`${Number(`1e${power + 2}`)}%`, xOf(power), bottom + 16, 'middle'));
      }
      parts.push(...rows.map((_, line) => `<path d="M${left} ${yOf(line)}h${PANEL_WIDTH}" stroke="#eee"/>`));
      parts.push(...drawn.map((each, i) => mark(each.method, xOf(powers[i]), yOf(rows.indexOf(each.row)))));
    });
  });

  const width = LABEL_WIDTH + 2 * (PANEL_WIDTH + PANEL_GAP);
  const height = 30 + comparisons.length * bandHeight;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    '<title>Relative error of the concentrations by method, on a log scale</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function text(content: string, x: number, y: number, anchor: string): string {
  const escaped = content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}
