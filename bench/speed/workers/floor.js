// The least that any guard of this design can do: take a body, make one RPC, write one row.
import { DurableObject } from 'cloudflare:workers'

export class Session extends DurableObject {
  constructor(ctx, env) {
    super(ctx, env)
    ctx.storage.sql.exec('CREATE TABLE IF NOT EXISTS rows (seq INTEGER PRIMARY KEY, body TEXT)')
  }

  write(body) {
    this.ctx.storage.sql.exec('INSERT INTO rows (body) VALUES (?)', body)
    return '{"allowed":true}'
  }
}

export class Tenant extends DurableObject {}

export default {
  async fetch(request, env) {
    const session = env.SESSION.getByName(request.headers.get('authorization'))
    return new Response(await session.write(await request.text()))
  },
}
