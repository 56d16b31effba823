import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Labels } from '../../graph/lookup.js';
import type { Arcs, LabeledGraph } from '../../graph/read.js';
import { MOCK_TYPES, type MockLogin, type MockOptions, type MockType, VARIANTS } from '../../mock/options.js';
import { counted } from '../../text/numbers.js';
import { type GeneratedFlags, generatedGraph, nodesOption, shapeOption } from '../generated-graph.js';
import {
  addGraphFileOptions,
  type GraphFileFlags,
  type LabelFlags,
  labelsOption,
  readGraphFile,
  readLabelsFlag,
} from '../graph-file.js';
import { note } from '../output.js';
import { examples, integer, listOf, numeric, rateLimit, UsageError } from '../usage.js';

interface Flags extends Omit<MockOptions, 'graph' | 'labels'>, GeneratedFlags, GraphFileFlags, LabelFlags {
  readonly graph?: string;
  readonly type: MockType;
}

const share = numeric('a share from 0 to 1', (value) => value >= 0 && value <= 1);
const milliseconds = integer(0, 3_600_000);
const ids = listOf(String);
/** A larger generated graph gets no labels, which would take more memory than its links. */
const MOST_LABELLED = 1_000_000;

export function addMockCommand(program: Command): void {
  const command = program
    .command('mock')
    .summary('serve a graph as a social platform would')
    .description('Serves a graph file, or a generated social graph, as a social platform would.')
    .option('--graph <file>', 'the graph to serve, or - for standard input')
    .addOption(nodesOption().conflicts('graph'))
    .addOption(shapeOption().conflicts('graph'))
    .addOption(labelsOption())
    .addOption(new Option('--type <type>', 'the protocol to speak').choices(MOCK_TYPES).default('plain'))
    .addOption(
      new Option('--variant <name>', 'another server or version that speaks it').choices(
        Object.keys(VARIANTS),
      ),
    )
    .option('--port <n>', 'the port, or 0 for a free one', integer(0, 65_535), 4000)
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--page-size <n>', 'the most accounts on a page, whatever is asked for', integer(1))
    .option('--latency-ms <n>', 'the delay of every answer', milliseconds)
    .option('--jitter-ms <n>', 'up to this much more delay, at random', milliseconds)
    .option('--rate-limit <n[/seconds]>', 'the requests allowed a second, or in so many seconds', rateLimit)
    .option('--paging-limit <n[/seconds]>', "a second, unannounced limit on a list's later pages", rateLimit)
    .option('--secondary-limits', "keep GitHub's secondary limits")
    .option('--list-ms <n>', 'the time that a GraphQL query takes for each list', milliseconds)
    .option('--query-timeout-ms <n>', 'the time after which a GraphQL query is cut off', milliseconds)
    .option('--gzip', 'compress answers')
    .option('--error-rate <share>', 'the share of requests that fail', share)
    .option('--private-rate <share>', 'the share of accounts that are private', share)
    .option('--private-accounts <ids>', 'accounts that are private', ids)
    .option('--gone-accounts <ids>', 'accounts that are deleted, yet still on lists', ids)
    .option('--broken-accounts <ids>', 'accounts whose lists always fail', ids)
    .option('--suspended-accounts <ids>', 'accounts that are suspended or taken down', ids)
    .option('--block-rate <share>', 'the share of Bluesky pairs with a block between them', share)
    .option('--local-shares <id=share,…>', "the local share of these Mastodon accounts' follows", parseShares)
    .option('--token <text>', 'demand this bearer token')
    .option('--login <identifier:password>', 'demand a Bluesky session from this login', parseLogin)
    .option('--login-limit <n[/seconds]>', 'the logins allowed (default: 10/86400)', rateLimit)
    .option('--session-seconds <n>', 'the life of an access token (default: 7200)', integer(1))
    .option('--no-totals', "leave the length of the list out of plain's pages")
    .option('--no-quirks', 'serve exact counts, and no deactivated, remote or organisation accounts')
    .option(
      '--seed <n>',
      'decides the generated graph, list order, private accounts and errors',
      integer(0),
      1,
    )
    .addHelpText(
      'after',
      examples(
        'waddle mock --latency-ms 100 --rate-limit 50',
        'waddle mock --graph follows.txt.gz --type bluesky --rate-limit 3000/300',
        'waddle mock --shape platform --nodes 200000 --type bluesky',
        'curl http://127.0.0.1:4000/_mock/config > waddle.yaml',
        'curl http://127.0.0.1:4000/_mock/stats',
      ),
    )
    .action(serve);
  addGraphFileOptions(command);
}

async function serve({ graph: file, nodes, shape, ...options }: Flags): Promise<void> {
  const { startMock } = await import('../../mock/server.js');
  const table = await readLabelsFlag(options);
  const served = await (file === undefined
    ? generate({ shape, nodes, seed: options.seed }, table)
    : read(file, options.type, options, table));
  const mock = await startMock({ ...options, ...served }).catch((error) => {
    if (error instanceof RangeError) throw new UsageError(error.message);
    if (error.code === 'EADDRINUSE')
      throw new Error(`Port ${options.port} is in use. Choose another with --port.`);
    throw error;
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void mock.close());
  process.stdout.write(`Mock is listening on ${mock.url}\n`);
  const start = mock.suggestStart();
  note(
    `It speaks ${options.type}. ${start ? `Start a crawl from ${start.handle}` : 'No account is public.'}`,
  );
  note(`A waddle.yaml that reads it, with its draws and labels, is at ${mock.url}/_mock/config`);
  if (start?.mutuals === 0 && options.type !== 'plain')
    note('It has no mutual follows. If the file lists each edge once, give the source "edges: either".');
}

interface Served {
  readonly graph: MockOptions['graph'];
  readonly labels: Labels | undefined;
}

async function generate(flags: GeneratedFlags, table: Labels | undefined): Promise<Served> {
  const graph = await generatedGraph(flags);
  if (table) {
    const { matchLabels } = await import('../../graph/read.js');
    return {
      graph,
      labels: matchLabels(
        table,
        Array.from({ length: graph.nodeCount }, (_, node) => `${node}`),
        note,
      ),
    };
  }
  const { generatedLabels } = await import('../../graph/generate.js');
  return { graph, labels: graph.nodeCount <= MOST_LABELLED ? generatedLabels(graph, flags.seed) : undefined };
}

async function read(
  file: string,
  type: MockType,
  flags: GraphFileFlags,
  table: Labels | undefined,
): Promise<Served> {
  const { matchLabels, readArcs, readGraph } = await import('../../graph/read.js');
  const labelled = (graph: LabeledGraph | Arcs): Served => ({
    graph,
    labels: table && matchLabels(table, graph.labels, note),
  });
  if (type === 'plain') return labelled(await readGraphFile(readGraph, file, flags));
  const arcs = await readGraphFile(readArcs, file, flags);
  const links = counted(arcs.ends.length / 2, arcs.directed ? 'follow' : 'mutual follow');
  note(
    `Read ${counted(arcs.nodeCount, 'account')} and ${links}. Repeats are dropped, and self-follows kept.`,
  );
  return labelled(arcs);
}

function parseShares(text: string): Record<string, number> {
  const shares = text.split(',').map((pair) => {
    const [, id, share] = /^(.+)=([^=]+)$/.exec(pair) ?? [];
    if (Number(share) >= 0.01 && Number(share) <= 1) return [id, Number(share)];
    throw new InvalidArgumentError('It must be ids with shares from 0.01 to 1, as in ann=0.05,bo=0.9.');
  });
  return Object.fromEntries(shares);
}

function parseLogin(text: string): MockLogin {
  const [, identifier, password] = /^(.+):([^:]+)$/.exec(text) ?? [];
  if (identifier) return { identifier, password };
  throw new InvalidArgumentError('It must be an identifier and a password, as in lab.test:secret.');
}
