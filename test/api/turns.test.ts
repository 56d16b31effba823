import { once } from 'node:events';
import { connect } from 'node:net';
import Fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { takeTurns } from '../../src/api/turns.js';

test('a probe does not wait for the dear requests whose connections came before its own', async () => {
  const served = [];
  const app = Fastify();
  takeTurns(app as never, 2);
  app.get('/dear', { schema: { operationId: 'getEstimates' } }, async () => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
    return served.push('dear');
  });
  app.get('/probe', async () => served.push('probe'));
  const { port } = new URL(await app.listen({ host: '127.0.0.1', port: 0 }));
  onTestFinished(() => app.close());

  const ask = (path) => {
    const socket = connect(Number(port), '127.0.0.1').resume();
    socket.write(`GET ${path} HTTP/1.1\r\nhost: test\r\nconnection: close\r\n\r\n`);
    return once(socket, 'close');
  };
  await Promise.all([...Array(30).fill('/dear'), '/probe'].map(ask));
  expect(served).toHaveLength(31);
  expect(served.indexOf('probe')).toBeLessThan(15);
});
