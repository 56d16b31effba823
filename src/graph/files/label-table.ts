import type { Labels } from '../lookup.js';
import { excerpt, fail } from './errors.js';
import { enforce, MAX_LABEL_VALUES, MAX_LABELS, MAX_VALUE_LENGTH } from './limits.js';
import { lookalikeWarning } from './lookalikes.js';
import type { LineParser, Notify } from './parser.js';
import { DELIMITERS, isNumber, type Row, RowSplitter, splitFields } from './table/fields.js';
import { FORMULA_GUARD, nameOf } from './table/names.js';
import { commonest, shareOf } from './table/rows.js';

const SAMPLED_LINES = 200;
const ID = /^((\w+[_. ])?(id|did)|node|name|account|user)$/i;
/** What the export of a job's nodes says of each. People add their labels beside these. */
const EXPORTED_COLUMN = /^(looked_up|unreadable|true_\w*degree|(sampling_)?weight)$/;

interface Column {
  readonly name: string;
  readonly place: number;
  readonly cells: (string | null)[];
  /** One copy of each value. */
  readonly values: Map<string, string>;
}

/** Reads a table whose first column holds ids, and whose other columns are labels. */
export class LabelParser implements LineParser<Labels> {
  private readonly sample: string[] = [];
  private readonly rowOfId = new Map<string, number>();
  private splitter: RowSplitter | undefined;
  private columns: Column[] = [];
  private header: Row | undefined;
  private idPlace = 0;
  private width = 0;
  private isNumbered = false;

  constructor(private readonly notify: Notify) {}

  line(text: string, line: number): void {
    if (this.splitter) this.add(this.splitter.take(text, line));
    else if (this.sample.push(text) === SAMPLED_LINES) this.begin();
  }

  end(): Labels {
    (this.splitter ?? this.begin()).end();
    const used = this.columns.filter(({ values }) => values.size > 0);
    if (used.length === 0)
      fail(
        `It has no label. Put ids in the first column, and beside them a column with 1 to ${MAX_LABEL_VALUES} different values.`,
      );
    for (const { name } of used.splice(MAX_LABELS)) this.leaveOut(name, `the limit is ${MAX_LABELS} labels`);
    for (const { values } of used) {
      const warning = lookalikeWarning(values.keys(), 'groups');
      if (warning) this.notify(warning);
    }
    return {
      ids: [...this.rowOfId.keys()],
      columns: Object.fromEntries(used.map(({ name, cells }) => [name, cells])),
    };
  }

  private begin(): RowSplitter {
    const lines = this.sample.filter((text) => /[^\s,;]/.test(text));
    // The delimiter is the mark that parts the most lines into equally many cells. A space is the last resort.
    const [{ delimiter, width }] = DELIMITERS.map((delimiter) => {
      const widths = lines.map((text) => splitFields(text, delimiter)?.length ?? 0).filter((n) => n > 1);
      const width = commonest(widths, 2);
      const fits = widths.filter((other) => other === width).length;
      return { delimiter, width, fits: delimiter === ' ' ? fits / 3 : fits };
    }).sort((a, b) => b.fits - a.fits);
    const splitter = new RowSplitter(delimiter);
    this.splitter = splitter;
    const all = this.sample.flatMap((text, at) => splitter.take(text, at + 1) ?? []);
    // Titles and comments may stand above the header. R's header lacks a cell, the one over its row numbers.
    const isFull = ({ fields, text }: Row): boolean =>
      fields.slice(1).some(Boolean) && fields.length >= width - Number(text[0] === '"') && !/^#\s/.test(text);
    const top = all.slice(0, 10).find((row) => isFull(row) && ID.test(row.fields[0])) ?? all.find(isFull);
    if (!top) return splitter;
    const rest = all.slice(all.indexOf(top) + 1).filter(({ text }) => text !== top.text);

    const isData =
      isNumber(top.fields[0]) ||
      top.fields.every((cell, at) => at === 0 || rest.some(({ fields }) => fields[at] === cell));
    this.header = isData ? undefined : top;
    const body = isData ? [top, ...rest] : rest;
    const names = isData ? top.fields.map(() => '') : [...top.fields];
    if (isData)
      this.notify(`The label table has no header: line ${top.line} is read as an id and its labels.`);
    // R and pandas put row numbers first, under an empty heading or none.
    if (names.length === width - 1) names.unshift('');
    if (names[0] === '' && names.length > 2 && ID.test(names[1])) this.idPlace = 1;
    this.width = names.length;
    this.isNumbered = shareOf(body, ({ fields }) => isNumber(fields[this.idPlace] ?? '')) > 0.5;
    this.columns = names.flatMap((heading, place) => {
      const name = heading || (names.length === 2 ? 'label' : `column ${place + 1}`);
      if (place <= this.idPlace || (names.includes('looked_up') && EXPORTED_COLUMN.test(name))) return [];
      if (heading && names.indexOf(heading, this.idPlace + 1) < place)
        fail(`Two columns are headed ${excerpt(name)}. Rename one.`, top.line);
      return { name: name.slice(0, MAX_VALUE_LENGTH), place, cells: [], values: new Map() };
    });
    for (const row of body) this.add(row);
    return splitter;
  }

  private add(row: Row | undefined): void {
    if (!row?.fields.some(Boolean) || row.text === this.header?.text || this.columns.length === 0) return;
    const { fields, text, line } = row;
    if (/^#\s/.test(text)) return;
    if (!fields[this.idPlace]) fail(`${excerpt(text)} has no id.`, line);
    if (fields.slice(this.width).some(Boolean))
      fail(
        `${excerpt(text)} has more than ${this.width} cells. Put double quotes around a value that holds the separator.`,
        line,
      );
    const id = nameOf(fields[this.idPlace].replace(FORMULA_GUARD, ''), this.isNumbered, line);
    const at = this.rowOfId.get(id) ?? this.rowOfId.size;
    enforce('labelled', this.rowOfId.set(id, at).size, line);
    this.columns = this.columns.filter(({ name, place, cells, values }) => {
      const value = (fields[place] ?? '').normalize().replaceAll('\u00a0', ' ');
      if (value && cells[at] && cells[at] !== value)
        fail(
          `The id ${excerpt(id)} stands twice, with ${excerpt(cells[at])} and ${excerpt(value)} under ${excerpt(name)}. Keep one.`,
          line,
        );
      if (value && !values.has(value)) values.set(value, value);
      cells[at] ??= values.get(value) ?? null;
      if (values.size > MAX_LABEL_VALUES)
        return this.leaveOut(
          name,
          `it has over ${MAX_LABEL_VALUES} different values. Sort them into fewer groups`,
        );
      return (
        value.length <= MAX_VALUE_LENGTH ||
        this.leaveOut(name, `line ${line} has a value of over ${MAX_VALUE_LENGTH} characters`)
      );
    });
  }

  private leaveOut(name: string, reason: string): false {
    this.notify(`The column ${excerpt(name)} is left out: ${reason}.`);
    return false;
  }
}
