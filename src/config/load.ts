import { createReadStream } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText, EncodingError } from '../text/decode.js';
import { ConfigError, parseConfig } from './parse.js';
import { type Config, withDefaults } from './schema.js';
import type { Environment } from './variables.js';

/** Room for hundreds of sources. The parser cannot be interrupted, so its time has to be bounded. */
const MOST_BYTES = 128_000;

const READ_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path, or write one with waddle init',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Reads a configuration file. With no file, gives the defaults and no sources. */
export async function loadConfig(
  file: string | undefined,
  environment: Environment = process.env,
  onHint?: (hint: string) => void,
): Promise<Config> {
  if (file === undefined) return withDefaults({});
  const bytes = await buffer(createReadStream(file, { end: MOST_BYTES })).catch(
    (error: NodeJS.ErrnoException) => {
      throw new ConfigError(
        `Cannot read the configuration ${file}: ${READ_CAUSES[error.code ?? ''] ?? error.message}.`,
      );
    },
  );
  if (bytes.length > MOST_BYTES)
    throw new ConfigError(`${file} is too large: the limit for a configuration is ${MOST_BYTES / 1000} kB.`);
  try {
    return withFilesBeside(file, parseConfig(decodeText(bytes), file, environment, onHint));
  } catch (error) {
    throw error instanceof EncodingError ? new ConfigError(`${file} ${error.message}`) : error;
  }
}

/** A file of ids is found from the configuration's folder, wherever the command is run. */
function withFilesBeside(configFile: string, config: Config): Config {
  for (const { draws } of Object.values(config.sources)) {
    if (typeof draws === 'object' && 'file' in draws) draws.file = resolve(dirname(configFile), draws.file);
  }
  return config;
}
