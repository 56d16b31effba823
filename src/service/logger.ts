import { type Level, type Logger, pino } from 'pino';
import { printable } from '../text/printable.js';

/** Logs to standard output: JSON lines for programs, and plain lines when that is a terminal. */
export function createLogger(level: Level | 'silent'): Logger {
  const options = {
    level,
    formatters: { level: (label: string) => ({ level: label }) },
    timestamp: pino.stdTimeFunctions.isoTime,
  };
  if (!process.stdout.isTTY) return pino(options, pino.destination({ sync: true }));
  return pino({ ...options, base: null }, { write: (json) => process.stdout.write(`${plainLine(json)}\n`) });
}

export function plainLine(json: string): string {
  const { time, level, msg, ...fields } = JSON.parse(json);
  const details = Object.entries(fields).map(
    ([name, value]) => `  ${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return printable(
    `${new Date(time).toTimeString().slice(0, 8)} ${level.padEnd(5)} ${msg}${details.join('')}`,
  );
}
