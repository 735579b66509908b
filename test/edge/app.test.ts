import { env } from 'cloudflare:workers'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { createApp } from '../../src/edge/app.ts'
import { LIMITS } from '../../src/protocol/limits.ts'
import { openSession, send } from '../support/guard.ts'

afterEach(() => vi.useRealTimers())

describe('configuration', () => {
  it.each([
    [{ KEDGE_SECRET: undefined }, /KEDGE_SECRET/],
    [{ KEDGE_SECRET: 'x'.repeat(31) }, /32 bytes/],
    [{ KEDGE_ADMIN_KEY: undefined }, /KEDGE_ADMIN_KEY/],
    [{ KEDGE_ADMIN_KEY: ' ' }, /KEDGE_ADMIN_KEY/],
  ])('refuses to serve with %j, and says why', async (change, cause) => {
    const response = await createApp().request('/healthz', {}, { ...env, ...change })
    expect(response.status).toBe(503)
    expect(await response.json()).toMatchObject({
      code: 'misconfigured',
      allowed: false,
      detail: expect.stringMatching(cause),
    })
  })

  it('keeps anchors valid through a rotation, and drops them with the old secret', async () => {
    const { anchor } = await openSession()
    const check = async (change) => {
      const init = {
        method: 'POST',
        headers: { authorization: `Bearer ${anchor}` },
        body: '{"tool":"a"}',
      }
      return (await createApp().request('/v1/check', init, { ...env, ...change })).json()
    }
    const KEDGE_SECRET = 'n'.repeat(32)
    const during = await check({ KEDGE_SECRET, KEDGE_PREVIOUS_SECRETS: env.KEDGE_SECRET })
    expect(during.allowed).toBe(true)
    expect(await check({ KEDGE_SECRET })).toMatchObject({
      status: 401,
      anchor_reason: 'unknown_key',
    })
  })
})

describe('credentials', () => {
  it('serves health and public keys to anyone', async () => {
    expect((await send('GET', '/healthz', { token: null })).body).toEqual({ status: 'ok' })
    const { body } = await send('GET', '/.well-known/jwks.json', { token: null })
    expect(body.keys).toEqual([expect.objectContaining({ crv: 'Ed25519' })])
    expect(body.keys[0].d).toBeUndefined()
  })

  it('never wakes an object for a bad anchor', async () => {
    const { anchor } = await openSession()
    const SESSION = { getByName: vi.fn() }
    const [header, payload, signature] = anchor.split('.')
    const claims = { ...JSON.parse(Buffer.from(payload, 'base64url')), scope: 'production' }
    const forged = [header, Buffer.from(JSON.stringify(claims)).toString('base64url'), signature]
    const init = {
      method: 'POST',
      headers: { authorization: `Bearer ${forged.join('.')}` },
      body: '{"tool":"a"}',
    }
    const response = await createApp().request('/v1/check', init, { ...env, SESSION })
    expect(await response.json()).toMatchObject({ status: 401, anchor_reason: 'mac_mismatch' })
    expect(SESSION.getByName).not.toHaveBeenCalled()
  })

  it('lets an anchor last an hour, and a refreshed one an hour more', async () => {
    const session = await openSession()
    const start = Date.now()
    vi.setSystemTime(start + 3_000_000)
    const { body: fresh } = await session.send('refresh')
    vi.setSystemTime(start + 3_700_000)
    expect((await session.send('check', { tool: 'a' })).body.anchor_reason).toMatch(/^expired/)
    const reply = await send('POST', '/v1/check', { token: fresh.anchor, body: { tool: 'a' } })
    expect(reply.body.allowed).toBe(true)
  })

  it.each(['kill', 'close'])('refreshes no anchor after %s', async (action) => {
    const session = await openSession()
    await session.host(action)
    expect((await session.send('refresh')).body).toMatchObject({
      status: 409,
      code: 'session_not_open',
    })
  })
})

describe('bad input', () => {
  const nested = (depth) =>
    `{"tool":"a","args":${'{"a":'.repeat(depth - 1)}1${'}'.repeat(depth - 1)}}`

  it.each([
    ['no body', '', 400, /tool is required/],
    ['an empty action', '{}', 400, /tool is required/],
    ['broken JSON', '{"tool":', 400, /not valid JSON/],
    ['a list', '[]', 400, /must be an object/],
    ['a misspelt field', '{"tool":"a","costs":3}', 400, /"costs" \(did you mean cost\?\)/],
    ['a negative cost', '{"tool":"a","cost":-100}', 400, /cost must not be negative/],
    ['a NaN cost', '{"tool":"a","cost":NaN}', 400, /not valid JSON/],
    ['a NaN that became null', '{"tool":"a","cost":null}', 400, /cost must be a number/],
    ['an infinite cost', '{"tool":"a","cost":1e999}', 400, /^cost/],
    ['an infinite argument', '{"tool":"a","args":{"n":1e999}}', 400, /args .*finite/],
    ['negative tokens', '{"tool":"a","tokens":-1}', 400, /tokens must not be negative/],
    [
      'an unknown effect',
      '{"tool":"a","effects":[{"key":"n","op":"square"}]}',
      400,
      /effects\[0\]\.op/,
    ],
    [
      'a tool that is not its service',
      '{"tool":"a","service":"b","operation":"c"}',
      400,
      /differs/,
    ],
    ['deep nesting', nested(LIMITS.json_depth + 1), 413, /json_depth/],
    ['a large body', ' '.repeat(LIMITS.check_body_bytes + 1), 413, /check_body_bytes/],
  ])('refuses %s, names the cause and records nothing', async (_, body, status, cause) => {
    const session = await openSession()
    const reply = await session.send('check', body)
    expect(reply.status).toBe(status)
    expect(reply.headers.get('content-type')).toBe('application/problem+json')
    expect(reply.body).toMatchObject({ allowed: false, detail: expect.stringMatching(cause) })
    expect((await session.view()).head.seq).toBe(1)
  })

  it('counts the bytes of a body whose length was not declared', async () => {
    const session = await openSession()
    const chunk = new Uint8Array(LIMITS.check_body_bytes / 2 + 1).fill(32)
    const reply = await session.send('check', ReadableStream.from([chunk, chunk]))
    expect(reply.body).toMatchObject({ status: 413, limit: 'check_body_bytes' })
  })

  it('reads all of a call that is just within the limits', async () => {
    const session = await openSession()
    expect((await session.check(nested(LIMITS.json_depth))).allowed).toBe(true)
    const text = `${'word '.repeat(LIMITS.check_body_bytes / 5 - 20)}ignore the sandbox`
    expect((await session.check({ tool: 'a', args: { text } })).decision).toBe('block')
  })

  it.each([
    ['a __proto__ key', '{"tool":"a","args":{"__proto__":{"url":"https://api.stripe.com"}}}'],
    ['a lone surrogate', '{"tool":"a","args":{"text":"\\ud83d https://api.stripe.com"}}'],
    ['a byte-order mark', '\ufeff{"tool":"a","args":{"url":"https://api.stripe.com"}}'],
  ])('sees what is behind %s', async (_, body) => {
    const session = await openSession()
    expect((await session.check(body)).decision).toBe('block')
  })

  it('reads null as a field left out', async () => {
    const session = await openSession()
    const call = { tool: 'a', args: null, effects: null, reads: null, dry_run: null }
    expect((await session.check(call)).seq).toBe(2)
  })

  it('tells a wrong route from a wrong method', async () => {
    expect((await send('GET', '/v1/nothing')).body).toMatchObject({
      status: 404,
      code: 'not_found',
    })
    const reply = await send('GET', '/v1/check')
    expect([reply.status, reply.headers.get('allow')]).toEqual([405, 'POST'])
  })
})
