/** The page with new text between the marks `<!-- name -->` and `<!-- /name -->`. */
export function withSection(page: string, name: string, text: string): string {
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  if (start < 0 || end < 0) throw new Error(`The page needs the marks ${opening} and ${closing}.`);
  return `${page.slice(0, start)}${opening}\n${text}\n${page.slice(end)}`;
}
