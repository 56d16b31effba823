export type Environment = Readonly<Record<string, string | undefined>>;

const REFERENCE = /\$?\$\{[^}\n]*\}/g;
/** Private-use characters, which mean nothing to YAML. */
const MARK = /\uE000(\d+)\uE001/g;

export class VariableError extends Error {
  override readonly name = 'VariableError';
}

/**
 * Fills in `${NAME}` and `${NAME:-fallback}`. References are hidden from the parser and expanded after it, so
 * they may stand inside `{ }`, those in comments need no value, and no value is ever read as YAML.
 */
export class Variables {
  private readonly references: string[] = [];

  constructor(private readonly environment: Environment) {}

  hide(yaml: string): string {
    return yaml.replace(REFERENCE, (reference) => `\uE000${this.references.push(reference) - 1}\uE001`);
  }

  expand(text: string): string {
    if (text.includes('${')) throw new VariableError('names a variable without closing its brace');
    return text.replace(MARK, (_, index) => this.valueOf(this.references[index]));
  }

  private valueOf(reference: string): string {
    if (reference.startsWith('$$')) return reference.slice(1);
    const [, name, fallback] = /^\$\{\s*([A-Za-z_]\w*)\s*(?::-(.*))?\}$/.exec(reference) ?? [];
    if (!name) throw new VariableError('must name its variable in letters, digits and underscores');
    const given = this.environment[name]?.trim();
    const value = given || fallback;
    if (value !== undefined) return value;
    throw new VariableError(
      `needs the environment variable ${name}, which is ${given === '' ? 'empty' : 'not set'}`,
    );
  }
}
