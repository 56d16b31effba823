/** Takes a file's text, or its lines, in order. */
export interface Parser {
  write(text: string): void;
  end(): void;
}

export interface LineParser {
  /** Lines come without their ending, and are numbered from 1. */
  line(text: string, number: number): void;
  end(): void;
}

/** Told, a sentence at a time, what was skipped or dropped. */
export type Notify = (message: string) => void;

/** A file's content cannot be read as a graph. The reader adds the file's name. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** In characters. It bounds the memory that a file of the wrong kind can take. */
export const LONGEST_LINE = 1 << 24;

export function byLine(parser: LineParser): Parser {
  let unfinished = '';
  let number = 0;
  return {
    write(text) {
      const lines = text.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() as string;
      for (const line of lines) parser.line(line, ++number);
      if (unfinished.length > LONGEST_LINE) {
        throw new FormatError('The line is over 16 million characters long.', number + 1);
      }
    },
    end() {
      if (unfinished !== '') parser.line(unfinished, ++number);
      parser.end();
    },
  };
}

/** A piece of the file, cut short and quoted for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
