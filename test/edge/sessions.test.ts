import { runInDurableObject } from 'cloudflare:test'
import { env } from 'cloudflare:workers'
import { describe, expect, it } from 'vitest'
import { signDirectorAnchor } from '../../src/anchor/director.ts'
import { LIMITS } from '../../src/protocol/limits.ts'
import {
  agentWith,
  makeTenant,
  openSession,
  send,
  unique,
  upload,
  verify,
} from '../support/guard.ts'

const open = (body) => send('POST', '/v1/sessions', { body: { scope: 'sandbox', ...body } })

describe('policies', () => {
  it('ships three by name', async () => {
    const { policies } = (await send('GET', '/v1/policies')).body
    const shipped = policies.filter((policy) => policy.shipped).map(({ name }) => name)
    expect(shipped).toEqual(['cloud-ops', 'coding-agent', 'support-agent'])
    for (const policy of shipped) expect((await open({ policy })).status).toBe(201)
  })

  it('stores a policy under the name in the path, and keeps each text by its hash', async () => {
    const name = unique('team')
    const text = 'kedge: 1\nname: another\n'
    const { body } = await send('PUT', `/v1/policies/${name}`, { body: text })
    expect(body).toMatchObject({ name, hash: expect.stringMatching(/^[0-9a-f]{64}$/) })
    await send('PUT', `/v1/policies/${name}`, { body: 'kedge: 1\n' })
    expect((await send('GET', `/v1/policies/${name}`)).body.text).toBe('kedge: 1\n')
    const headers = { accept: 'application/yaml' }
    expect((await send('GET', `/v1/policies/${body.hash}`, { headers })).text).toBe(text)
  })

  it('gives every error with its place, and stores nothing', async () => {
    const name = unique('bad')
    const body =
      'kedge: 1\nbudget: { limt: 3 }\nrules:\n  - { id: a, action: BLOCK, match: { tols: x } }\n'
    const reply = await send('PUT', `/v1/policies/${name}`, { body })
    expect(reply.status).toBe(422)
    expect(reply.body.errors).toEqual([
      { line: 2, column: 11, message: expect.stringContaining('limit') },
      { line: 4, column: 38, message: expect.stringContaining('tool') },
    ])
    expect((await send('GET', `/v1/policies/${name}`)).status).toBe(404)
  })

  it('keeps a session on the policy that it opened with', async () => {
    const session = await openSession({ budget: { limit: 5 } })
    await send('PUT', `/v1/policies/${session.policy}`, { body: 'kedge: 1\ndefault: BLOCK\n' })
    await session.evict()
    const again = await open({ policy: session.policy, session_id: session.id })
    expect((await agentWith(again.body.anchor).check({ tool: 'a' })).allowed).toBe(true)
    const later = await openSession({}, { policy: session.policy })
    expect((await later.check({ tool: 'a' })).allowed).toBe(false)
  })

  it('suggests the policy that a misspelt name meant', async () => {
    const { body } = await open({ policy: 'suport-agent' })
    expect(body).toMatchObject({ status: 404, detail: expect.stringContaining('support-agent?') })
  })
})

describe('opening a session', () => {
  it('resets nothing the second time, and refuses another policy or scope', async () => {
    const session = await openSession({ budget: { limit: 10 } })
    await session.check({ tool: 'a', cost: 4 })
    const request = { policy: session.policy, session_id: session.id }
    const again = await open({ ...request, budget: 1, state: { n: 1 } })
    expect(again.status).toBe(200)
    expect(again.body.anchor).not.toBe(session.anchor)
    expect(await session.view()).toMatchObject({ budget: { limit: 10, spent: 4 }, state: {} })
    expect((await open({ ...request, scope: 'production' })).status).toBe(409)
    expect((await open({ ...request, policy: 'cloud-ops' })).status).toBe(409)
  })

  it('makes one session of racing requests', async () => {
    const request = { policy: 'cloud-ops', session_id: unique('race') }
    const replies = await Promise.all([open(request), open(request), open(request)])
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 201])
  })

  it.each([
    [3, 3],
    [30, 10],
    [0, 0],
  ])('lets a budget of %d only lower a limit of 10', async (budget, limit) => {
    const session = await openSession({ budget: { limit: 10 } }, { budget })
    expect((await session.view()).budget.limit).toBe(limit)
  })

  it('refuses a state that is too large, and leaves the id free', async () => {
    const request = { policy: 'cloud-ops', session_id: unique('big') }
    const reply = await open({ ...request, state: { text: 'x'.repeat(LIMITS.state_bytes) } })
    expect(reply.body).toMatchObject({ status: 413, limit: 'state_bytes' })
    expect((await open(request)).status).toBe(201)
  })

  it('keeps ids apart that look like paths of each other', async () => {
    const base = unique('ü ?#%')
    const sessions = []
    for (const session_id of [base, `${base}/00000001.ndjson`, `../default/${base}`]) {
      sessions.push(await openSession({}, { session_id }))
    }
    for (const session of sessions) await session.host('close')
    for (const session of sessions) {
      expect(await verify(await session.archive())).toMatchObject({
        valid: true,
        session: session.id,
      })
    }
  })

  it('stores nothing for a session that is only asked after', async () => {
    for (const route of ['', '/trace', '/archive']) {
      expect((await send('GET', `/v1/sessions/nobody${route}`)).body.code).toBe('session_not_found')
    }
    const tables = await runInDurableObject(env.SESSION.getByName('default/nobody'), (_, ctx) =>
      ctx.storage.sql
        .exec("SELECT name FROM sqlite_master WHERE name NOT LIKE '\\_%' ESCAPE '\\'")
        .toArray(),
    )
    expect(tables).toEqual([])
  })
})

describe('listing sessions', () => {
  it('pages from the newest, with live figures, and filters by status', async () => {
    const tenant = await makeTenant()
    const list = async (query) =>
      (await send('GET', `/v1/sessions?${query}`, { token: tenant.key })).body
    const [first, second] = [await openSession({}, { tenant }), await openSession({}, { tenant })]
    await second.check({ tool: 'a', cost: 2 })
    await first.host('kill')
    const page = await list('limit=1')
    expect(page.sessions).toEqual([await second.view()])
    const next = await list(`limit=1&cursor=${page.next_cursor}`)
    expect(next).toMatchObject({ sessions: [{ session_id: first.id }], next_cursor: null })
    expect((await list('status=killed')).sessions).toMatchObject([{ session_id: first.id }])
  })
})

describe("director-ai's anchors", () => {
  async function register(change = {}) {
    const key_hex = Buffer.from(crypto.getRandomValues(new Uint8Array(32))).toString('hex')
    const issuer = { issuer: unique('host://edge'), key_hex, policy: await upload({}), ...change }
    const reply = await send('PUT', '/v1/issuers', { body: issuer })
    expect(reply.text).not.toContain(key_hex)
    return (fields = {}, edits = {}) => {
      const signed = {
        session_id: 'a|b\\c',
        scope: 'shadow',
        issuer: issuer.issuer,
        created_at: Math.floor(Date.now() / 1000),
        nonce: '0'.repeat(32),
        ...fields,
      }
      const anchor = { ...signDirectorAnchor(signed, key_hex), ...edits }
      return send('POST', '/v1/anchors/exchange', {
        token: null,
        body: { tenant: 'default', anchor },
      })
    }
  }

  it('are traded for ours, in the scope that they name', async () => {
    const exchange = await register()
    const [first, again] = [await exchange(), await exchange()]
    expect([first.status, again.status]).toEqual([201, 200])
    const { body } = await send('GET', `/v1/sessions/${first.body.session_id}`)
    expect(body.scope).toBe('shadow')
    const call = { tool: 'fetch', args: { hostname: 'api.stripe.com' } }
    expect((await agentWith(first.body.anchor).check(call)).decision).toBe('block')
    expect((await exchange({ scope: 'production' })).status).toBe(409)
  })

  it("reach neither another issuer's session nor a host's", async () => {
    const session_id = unique('shared')
    const host = await openSession({}, { session_id })
    const traded = [
      await (await register())({ session_id }),
      await (await register())({ session_id }),
    ]
    const ids = traded.map(({ body }) => body.session_id)
    expect(new Set([host.id, ...ids]).size).toBe(3)
    expect((await open({ policy: 'cloud-ops', session_id: ids[0] })).status).toBe(400)
  })

  it("are refused with director-ai's reasons", async () => {
    const exchange = await register({ max_age_seconds: 60 })
    const now = Math.floor(Date.now() / 1000)
    const reasons = [
      await exchange({}, { scope: 'production' }),
      await exchange({}, { issuer: 'host://other' }),
      await exchange({}, { mac: 'é'.repeat(64) }),
      await exchange({ issuer: 'host://other' }),
      await exchange({ created_at: now - 600 }),
      await exchange({ created_at: now + 600 }),
    ].map(({ status, body }) => `${status} ${body.anchor_reason.replace(/\d{3}s/, 'Ns')}`)
    expect(reasons).toEqual([
      '401 mac_mismatch',
      '401 mac_mismatch',
      '401 mac_mismatch',
      '401 issuer_mismatch',
      '401 expired (age=Ns > max=60s)',
      '401 future_timestamp (age=-Ns)',
    ])
  })

  it('stop working when the issuer is removed', async () => {
    const issuer = unique('host://gone')
    const exchange = await register({ issuer })
    expect((await send('GET', '/v1/issuers')).text).toContain(issuer)
    await send('DELETE', `/v1/issuers?issuer=${encodeURIComponent(issuer)}`)
    expect((await exchange()).status).toBe(401)
  })
})
