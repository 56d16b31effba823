import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Comparison } from '../../../comparison/comparison.js';
import { counted } from '../../../text/numbers.js';
import { ConvergenceChart } from '../../figures/convergence-chart.js';
import { PatternChart } from '../../figures/pattern-chart.js';
import {
  type Family,
  familiesOf,
  figureIn,
  isConnected,
  MEASURE_TITLES,
  type Measure,
  matching,
  measuresOf,
  notableFirst,
  type Order,
  rowsOf,
  sorted,
  traceOf,
  warningsOf,
} from '../../figures/rows.js';
import { doubtNote } from '../../figures/value.js';
import { Chips } from '../chips.js';
import { comparisonLayout } from '../comparison/comparison-layout.js';
import { Warnings } from '../notice.js';
import type { Run } from '../service/use-run.js';
import { ChartCard } from './chart-card.js';
import { jobLayout } from './job-layout.js';
import { lastPageOf, PAGE_ROWS, Pager, type Selection } from './pager.js';
import { PatternTable } from './pattern-table.js';
import { saveChart } from './save.js';

const CHARTED_AT_FIRST = 6;
const SAVED_WIDTH = 720;

/** What the user has chosen for one family. */
interface View extends Partial<Selection> {
  readonly order?: Order;
  readonly charted?: readonly string[];
}

/** The motifs and triads of one job, or of several with their comparison, and their convergence. */
export function Results({
  runs,
  comparison,
}: {
  runs: readonly Run[];
  comparison?: Comparison;
}): JSX.Element {
  const documents = runs.map(({ estimates }) => estimates);
  const families = useMemo(() => familiesOf(documents), documents);
  const [chosenFamily, setFamily] = useState<Family>();
  const family = chosenFamily ?? firstFamily(runs) ?? families[0];
  const [views, setViews] = useState<Partial<Record<Family, View>>>({});
  const view = views[family] ?? {};
  const change = (changes: View): void => setViews({ ...views, [family]: { ...view, ...changes } });

  const all = useMemo(() => rowsOf(documents, family), [family, ...documents]);
  const measures = useMemo(() => measuresOf(all), [all]);
  const [chosenMeasure, setMeasure] = useState<Measure>(comparison ? 'concentration' : 'ratio');
  const measure = measures.includes(chosenMeasure) ? chosenMeasure : measures[0];

  const isLong = all.length > PAGE_ROWS;
  const { order = isLong ? 'highest' : 'catalogue', search = '', reliableOnly = false } = view;
  const ordered = useMemo(
    () => sorted(measure === 'count' ? all : all.filter(isConnected), order, measure),
    [all, order, measure],
  );
  const found = useMemo(() => matching(ordered, search, reliableOnly), [ordered, search, reliableOnly]);
  const page = Math.min(view.page ?? 0, lastPageOf(found.length));
  const rows = found.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  const layout = comparison ? comparisonLayout(comparison, measure) : jobLayout(measure, measures);

  const histories = runs.map(({ history }) => history);
  const latest = histories.flatMap((history) => history.slice(-1));
  const traceable = useMemo(
    () => ordered.map(({ shape }) => shape).filter(({ id }) => traceOf(latest, id).length > 0),
    [ordered, ...histories],
  );
  const traced = new Set(traceable.map(({ id }) => id));
  const notable = useMemo(() => notableFirst(all).map(({ shape }) => shape.id), [all]);
  const charted = view.charted ?? notable.filter((id) => traced.has(id)).slice(0, CHARTED_AT_FIRST);
  const shapes = traceable.filter(({ id }) => charted.includes(id));
  const toggle = (id: string): void =>
    change({ charted: charted.includes(id) ? charted.filter((other) => other !== id) : [...charted, id] });
  const warnings = useMemo(() => (comparison ? [] : warningsOf(documents[0], family)), [all]);
  const save = (): void =>
    saveChart(<PatternChart rows={rows} plots={[layout.plot]} width={SAVED_WIDTH} />, runs, 'motifs');

  return (
    <>
      <section class="card" aria-label="Motifs">
        <header>
          <div class="heading">
            <h2>Motifs</h2>
            {!comparison && <Basis run={runs[0]} />}
          </div>
          <Chips
            label="Motif size"
            choices={families}
            chosen={family}
            titleOf={(choice) => (choice === 'triads' ? 'Triads' : `${choice} nodes`)}
            onChoose={setFamily}
          />
          <select
            class="quiet"
            aria-label="Measure"
            value={measure}
            onChange={(event) => setMeasure(event.currentTarget.value as Measure)}
          >
            {measures.map((choice) => (
              <option key={choice} value={choice}>
                {MEASURE_TITLES[choice]}
              </option>
            ))}
          </select>
          <select
            class="quiet"
            aria-label="Order"
            value={order}
            onChange={(event) => change({ order: event.currentTarget.value as Order, page: 0 })}
          >
            <option value="catalogue">Catalogue order</option>
            <option value="highest">Highest first</option>
            <option value="lowest">Lowest first</option>
          </select>
          <button type="button" class="small" aria-label="Motifs as SVG" onClick={save}>
            SVG
          </button>
        </header>
        <Warnings warnings={warnings} />
        {isLong && (
          <Pager
            search={search}
            reliableOnly={reliableOnly}
            page={page}
            found={found.length}
            onChange={change}
          />
        )}
        {rows.length > 0 ? (
          <PatternTable rows={rows} layout={layout} traced={traced} charted={charted} onToggle={toggle} />
        ) : (
          <p class="empty">{all.length > 0 ? 'No motif matches.' : 'No estimates yet.'}</p>
        )}
        <p class="footnote">
          {layout.footnote}{' '}
          {family === 'triads' &&
            'An arrow is a follow, and a pair follow each other. The three unconnected types are under Count. '}
          A dash means no estimate, and a hollow dot an unreliable one.{' '}
          {doubtNote(
            rows.flatMap(({ estimates }) =>
              estimates.flatMap((estimate) => measures.map((each) => figureIn(estimate, each))),
            ),
          )}
        </p>
      </section>
      {measures.includes('concentration') && (
        <ChartCard
          title="Convergence"
          runs={runs}
          draw={
            shapes.length > 0
              ? (width) => <ConvergenceChart shapes={shapes} histories={histories} width={width} />
              : undefined
          }
          whenEmpty={
            traceable.length > 0 ? 'Tick a motif to chart it.' : 'The chart starts with the first estimates.'
          }
        />
      )}
    </>
  );
}

/** The triads if every job has them, or else the largest size that they share. */
function firstFamily(runs: readonly Run[]): Family | undefined {
  if (runs.every(({ estimates }) => estimates.triads)) return 'triads';
  return runs[0].job.k.findLast((k) => runs.every(({ job }) => job.k.includes(k)));
}

/** Estimates are made now and then, so a running job is ahead of them. */
function Basis({ run: { job, estimates } }: { run: Run }): JSX.Element | null {
  const { lookups } = estimates.progress;
  if (estimates.estimatedAt === null) return null;
  return (
    <small>
      from {lookups < job.progress.lookups ? 'the first' : 'all'} {counted(lookups, 'lookup')}
    </small>
  );
}
