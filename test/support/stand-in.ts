import { once } from 'node:events'
import { createServer } from 'node:http'
import { onTestFinished } from 'vitest'

/** Serves `handle` on loopback and gives its address. Pass `afterAll` to keep it for a whole file. */
export async function standIn(handle, atEnd = onTestFinished) {
  const server = createServer(handle).listen(0, '127.0.0.1')
  atEnd(() => server.close().closeAllConnections())
  await once(server, 'listening')
  return `http://127.0.0.1:${server.address().port}`
}
