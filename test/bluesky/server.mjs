// Runs Bluesky's PLC, PDS and AppView from the installation in the working directory, under its Node 22. It is
// sent a population, answers with where it is served, and ends when its parent does.
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';

process.once('disconnect', () => process.exit());
const [population] = await once(process, 'message');
const { TestNetwork } = await import(pathToFileURL('node_modules/@atproto/dev-env/dist/index.js'));
const network = await TestNetwork.create({ dbPostgresSchema: 'waddle' });
const seed = network.getSeedClient();
const { dids } = seed;
const settle = () => network.processAll(120_000);

for (const name of population.accounts) {
  await seed.createAccount(name, {
    handle: `${name}.test`,
    email: `${name}@test.com`,
    password: population.password,
  });
}
for (const [from, to] of population.follows) await seed.follow(dids[from], dids[to]);
for (const [from, to] of population.blocks) await seed.block(dids[from], dids[to]);
const { graph } = seed.agent.app.bsky;
const lists = [];
for (const { owner, subscriber, members, state } of population.blockLists) {
  const create = (kind, name, record) =>
    graph[kind].create(
      { repo: dids[name] },
      { ...record, createdAt: new Date().toISOString() },
      seed.getHeaders(dids[name]),
    );
  const purpose = `app.bsky.graph.defs#${state === 'for curation' ? 'curatelist' : 'modlist'}`;
  const { uri } = await create('list', owner, { name: state, purpose });
  for (const name of members) await create('listitem', owner, { list: uri, subject: dids[name] });
  await create('listblock', subscriber, { subject: uri });
  lists.push({ uri, owner, state });
}
for (const name of population.described) {
  await seed.agent.app.bsky.actor.profile.create(
    { repo: dids[name] },
    { description: 'I study birds', createdAt: '2025-06-01T00:00:00.000Z' },
    seed.getHeaders(dids[name]),
  );
}
for (const name of population.optedOut) {
  const labels = { $type: 'com.atproto.label.defs#selfLabels', values: [{ val: '!no-unauthenticated' }] };
  await seed.agent.app.bsky.actor.profile.create(
    { repo: dids[name] },
    { labels },
    seed.getHeaders(dids[name]),
  );
}
await settle();

for (const { uri, owner, state } of lists) {
  if (state === 'taken down') await network.bsky.ctx.dataplane.takedownRecord({ recordUri: uri });
  if (state === 'deleted')
    await graph.list.delete({ repo: dids[owner], rkey: uri.split('/').at(-1) }, seed.getHeaders(dids[owner]));
}
const { server } = seed.agent.com.atproto;
for (const name of population.deactivated) {
  await server.deactivateAccount({}, { encoding: 'application/json', headers: seed.getHeaders(dids[name]) });
}
for (const name of population.takenDown) await network.bsky.ctx.dataplane.takedownActor({ did: dids[name] });
await settle();

const onLoopback = ({ port }) => `http://127.0.0.1:${port}`;
process.send({
  appView: onLoopback(network.bsky),
  pds: onLoopback(network.pds),
  plc: onLoopback(network.plc),
  dids,
});
