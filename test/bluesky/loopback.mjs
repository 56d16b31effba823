// Given to `node --import`, this keeps a process on loopback. Left alone, Bluesky's development servers listen on
// every interface with a well-known admin password, and ask real DNS about some handles.
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';

const LOOPBACK = '127.0.0.1';

function refusal(host) {
  console.error(`Refused to reach ${host}.`);
  return Object.assign(new Error(`${host} is not on loopback.`), { code: 'ENOTFOUND' });
}

// Every form of `listen` comes here, with the address that it has settled on.
const { _listen2: listen } = net.Server.prototype;
net.Server.prototype._listen2 = function (address, port, family, ...rest) {
  return port >= 0
    ? listen.call(this, LOOPBACK, port, 4, ...rest)
    : listen.call(this, address, port, family, ...rest);
};

const { connect } = net.Socket.prototype;
net.Socket.prototype.connect = function (...args) {
  const [options, onConnect] = Array.isArray(args[0]) ? args[0] : net._normalizeArgs(args);
  const { host = 'localhost' } = options;
  if (host !== 'localhost' && host !== LOOPBACK) {
    process.nextTick(() => this.destroy(refusal(host)));
    return this;
  }
  return connect.call(this, { ...options, host: LOOPBACK }, onConnect ?? undefined);
};

for (const resolver of [dns.promises, dns.promises.Resolver.prototype]) {
  for (const name of ['resolve', 'resolve4', 'resolve6', 'resolveTxt']) {
    resolver[name] = (host) => Promise.reject(refusal(host));
  }
}
dns.promises.lookup = async (host) => {
  if (host !== 'localhost') throw refusal(host);
  return { address: LOOPBACK, family: 4 };
};
syncBuiltinESMExports();
