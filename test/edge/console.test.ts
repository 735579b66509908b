import { exportJWK, generateKeyPair, SignJWT } from 'jose'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { overviewOf } from '../../src/edge/console/overview.ts'
import { ADMIN, makeKey, makeTenant, openSession, send } from '../support/guard.ts'

const OURS = { 'kedge-console': '1', 'sec-fetch-site': 'same-origin' }

async function cookieOf(token) {
  const { headers } = await send('POST', '/console/sign-in', { token })
  return headers.get('set-cookie')
}

function withCookie(cookie, method, path, headers = OURS) {
  return send(method, path, { token: null, headers: { ...headers, cookie: cookie.split(';')[0] } })
}

const statusWith = async (cookie) => (await withCookie(cookie, 'GET', '/console/sign-in')).status

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

describe('the page', () => {
  it('allows no inline code, outside resource or framing', async () => {
    const { headers } = await send('GET', '/console', { token: null })
    const policy = headers.get('content-security-policy')
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/)
    expect(policy).not.toMatch(/unsafe|http|data:|\*/)
  })
})

describe('the cookie', () => {
  it('is kept from scripts, other sites and plain HTTP, and does not show the key', async () => {
    const cookie = await cookieOf(ADMIN)
    expect(cookie).toMatch(/^__Host-kedge=/)
    for (const flag of ['HttpOnly', 'Secure', 'SameSite=Strict']) expect(cookie).toContain(flag)
    const parts = cookie.split(/[=.;]/).map((part) => Buffer.from(part, 'base64url').toString())
    expect(cookie + parts.join()).not.toContain(ADMIN)
  })

  it.each([
    [200, OURS],
    [200, { 'kedge-console': '1', origin: 'http://kedge.test' }],
    [401, {}],
    [401, { 'sec-fetch-site': 'same-origin' }],
    [401, { ...OURS, 'sec-fetch-site': 'same-site' }],
    [401, { ...OURS, 'sec-fetch-site': 'cross-site' }],
    [401, { 'kedge-console': '1', origin: 'http://elsewhere.test' }],
    [401, { 'kedge-console': '1', origin: 'null' }],
  ])('gets %i with %j', async (status, headers) => {
    const session = await openSession()
    const path = `/v1/sessions/${session.id}/kill`
    expect((await withCookie(await cookieOf(ADMIN), 'POST', path, headers)).status).toBe(status)
    expect((await session.view()).status).toBe(status === 200 ? 'killed' : 'open')
  })

  it("has its key's role, and ends with its key", async () => {
    const { id, key } = await makeKey({ role: 'auditor' })
    const cookie = await cookieOf(key)
    expect(await statusWith(cookie)).toBe(200)
    expect((await withCookie(cookie, 'GET', '/v1/keys')).status).toBe(403)
    await send('DELETE', `/v1/keys/${id}`)
    expect(await statusWith(cookie)).toBe(401)
  })

  it('cannot be altered or renewed, and expires', async () => {
    const cookie = await cookieOf(ADMIN)
    expect(await statusWith(cookie.replace('..', '..AAAA'))).toBe(401)
    expect((await withCookie(cookie, 'POST', '/console/sign-in')).status).toBe(401)
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 12 * 3600_000 + 1000 })
    expect(await statusWith(cookie)).toBe(401)
  })
})

describe('a person from an identity provider', () => {
  it("is signed in by a proxy's header or a pasted token, and a key's cookie comes first", async () => {
    const { privateKey, publicKey } = await generateKeyPair('ES256')
    const keys = [{ ...(await exportJWK(publicKey)), kid: 'one' }]
    vi.spyOn(globalThis, 'fetch').mockImplementation(async () => Response.json({ keys }))
    const tenant = await makeTenant()
    const issuer = `https://${tenant.name}.test`
    const body = { provider: 'cloudflare-access', issuer, audience: 'a', domains: ['example.com'] }
    await send('PUT', '/v1/sign-in', { token: tenant.key, body })
    const token = await new SignJWT({ iss: issuer, aud: 'a', email: 'on-call@example.com' })
      .setProtectedHeader({ alg: 'ES256', kid: 'one' })
      .setExpirationTime('1h')
      .sign(privateKey)

    const headers = { ...OURS, 'kedge-tenant': tenant.name }
    const proxied = { ...headers, 'cf-access-jwt-assertion': token }
    const pasted = await send('POST', '/console/sign-in', { token, headers })
    const viewer = async (cookie, sent) =>
      (await withCookie(cookie, 'GET', '/console/sign-in', sent)).body
    const person = { tenant: tenant.name, role: 'approver', name: 'on-call@example.com' }
    expect(await viewer('', proxied)).toEqual(person)
    expect(await viewer(pasted.headers.get('set-cookie'), headers)).toEqual(person)
    expect((await viewer(await cookieOf(tenant.key), proxied)).role).toBe('owner')
  })
})

describe("a session's overview", () => {
  const read = async (session, what) =>
    (await send('GET', `/console/sessions/${session.id}/${what}`)).body

  it('tells signed entries from unsigned ones, and a sealed trace from both', async () => {
    const session = await openSession()
    await session.host('checkpoint')
    await session.check({ tool: 'a' })
    const chain = async () => (await read(session, 'overview')).chain
    expect(await chain()).toEqual({ status: 'intact', entries: 2, signed: 1 })
    await session.host('close')
    expect(await chain()).toEqual({ status: 'sealed', entries: 3, signed: 3 })
  })

  it.each([
    ['edited', (lines) => lines.map((line) => line.replace('"tool":"a"', '"tool":"b"'))],
    ['cut short', (lines) => lines.slice(0, -1)],
  ])('calls an open trace broken that was %s', async (_, damage) => {
    const session = await openSession()
    await session.check({ tool: 'a' })
    const { text } = await send('GET', `/v1/sessions/${session.id}/trace`)
    const lines = damage(text.trim().split('\n'))
    const { chain } = await overviewOf(lines, await session.view(), { keys: [] })
    expect(chain.status).toBe('broken')
  })

  it('names what was read and what was stopped', async () => {
    const forbidden_flows = [{ from: 'secret', to: ['outside'] }]
    const session = await openSession({ bounds: { data_flow: { forbidden_flows } } })
    await session.check({ tool: 'get', reads: ['secret'] })
    await session.check({ tool: 'post', writes: ['outside'] })
    expect((await read(session, 'overview')).flows).toMatchObject([
      { kind: 'read', seq: 2, tool: 'get', labels: ['secret'] },
      { kind: 'stopped', seq: 3, tool: 'post', labels: ['outside'] },
    ])
  })

  it('stays small for a long session, whose entries come by the page', async () => {
    const session = await openSession()
    for (let n = 0; n < 130; n++) await session.check({ tool: 'a', args: { n }, cost: 1 })
    const { points } = await read(session, 'overview')
    expect(points).toHaveLength(66)
    expect(points.at(-1)).toMatchObject({ seq: 131, spent: (await session.view()).budget.spent })
    const seqs = async (query) => (await read(session, `entries${query}`)).map(({ seq }) => seq)
    expect(await seqs('')).toEqual(Array.from({ length: 50 }, (_, n) => 131 - n))
    expect(await seqs('?until=2')).toEqual([2, 1])
  })

  it("is not found with another tenant's key", async () => {
    const [{ id }, { key: token }] = [await openSession(), await makeTenant()]
    for (const what of ['overview', 'entries']) {
      expect((await send('GET', `/console/sessions/${id}/${what}`, { token })).status).toBe(404)
    }
  })
})
