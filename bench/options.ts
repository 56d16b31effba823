/** Parses an option whose values replace its default, where the command line's `listOf` would add to it. */
export function commaList(text: string): string[] {
  return text.split(',');
}
