import {
  CompactSign,
  calculateJwkThumbprint,
  compactVerify,
  createLocalJWKSet,
  decodeJwt,
  SignJWT,
  UnsecuredJWT,
} from 'jose'
import { describe, expect, it } from 'vitest'
import { mintAnchor, verifyAnchor } from '../../src/anchor/anchor.ts'
import { createKeyring } from '../../src/anchor/keyring.ts'

const NOW = 1_800_000_000_000
const [FIRST, SECOND, THIRD] = ['k', 'm', 'n'].map((letter) => letter.repeat(32))
const CLAIMS = {
  tenant: 'acme',
  session: '日本語|s-1',
  scope: 'sandbox',
  policy: 'ab'.repeat(32),
  agent: 'root/reader',
  depth: 1,
}

const keyring = await createKeyring({ secret: FIRST })
const { anchor, expires_at } = await mintAnchor(keyring, CLAIMS, NOW)

const reasonOf = (token, now = NOW, keys = keyring) =>
  verifyAnchor(keys, token, now).then(
    () => '',
    (error) => (error.code === 'invalid_anchor' ? error.extra.anchor_reason : error),
  )

const signWithOurKey = (payload) =>
  new SignJWT(payload)
    .setProtectedHeader({ alg: 'HS256', kid: keyring.anchor.kid })
    .sign(keyring.anchor.key)

describe('an anchor', () => {
  it('gives back the claims that it was minted with, and lasts an hour', async () => {
    expect(await verifyAnchor(keyring, anchor, NOW)).toEqual(CLAIMS)
    expect(expires_at).toBe('2027-01-15T09:00:00.000Z')
  })

  it('still expires, and still needs its key, after it has been verified', async () => {
    expect(await reasonOf(anchor)).toBe('')
    expect(await reasonOf(anchor, NOW + 3_700_000)).toMatch(/^expired/)
    expect(await reasonOf(anchor, NOW, await createKeyring({ secret: SECOND }))).toBe('unknown_key')
  })

  it('holds the claims, an issuer, its times and a fresh nonce, and nothing else', async () => {
    const other = await mintAnchor(keyring, { ...CLAIMS, note: 'private' }, NOW)
    const { jti, ...payload } = decodeJwt(other.anchor)
    expect(payload).toEqual({ ...CLAIMS, iss: 'kedge', iat: 1_800_000_000, exp: 1_800_003_600 })
    expect(jti).toMatch(/^[0-9a-f]{32}$/)
    expect(jti).not.toBe(decodeJwt(anchor).jti)
  })

  it.each([
    [3_600_999, ''],
    [3_601_000, 'expired (age=3601s > max=3600s)'],
    [-5000, ''],
    [-5001, 'future_timestamp (age=-6s)'],
    [Number.NaN, 'expired (age=NaNs > max=3600s)'],
  ])('at the age of %d ms gets the reason "%s"', async (age, reason) => {
    expect(await reasonOf(anchor, NOW + age)).toBe(reason)
  })

  it('is refused with any one character changed', async () => {
    const changed = [...anchor].map(
      (char, at) => anchor.slice(0, at) + (char === 'A' ? 'B' : 'A') + anchor.slice(at + 1),
    )
    const reasons = await Promise.all(changed.map((token) => reasonOf(token)))
    expect(new Set(reasons)).toEqual(new Set(['malformed', 'unknown_key', 'mac_mismatch']))
  })

  it('has only one spelling of its last character', async () => {
    const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'
    for (const digit of digits.replace(anchor.at(-1), '')) {
      expect(await reasonOf(anchor.slice(0, -1) + digit)).toBe('mac_mismatch')
    }
  })

  it('is malformed unless it is an HS256 token with every claim', async () => {
    const payload = decodeJwt(anchor)
    const header = btoa(JSON.stringify({ alg: 'HS512', kid: keyring.anchor.kid }))
    for (const token of [
      '',
      'a.b.c',
      `${anchor}=`,
      `${anchor}\n`,
      new UnsecuredJWT(payload).encode(),
      anchor.replace(/^[^.]+/, header.replaceAll('=', '')),
      await signWithOurKey({ ...payload, scope: 'staging' }),
      await signWithOurKey({ ...payload, exp: undefined }),
    ]) {
      expect(await reasonOf(token)).toBe('malformed')
    }
  })

  it('is refused from another issuer', async () => {
    const token = await signWithOurKey({ ...decodeJwt(anchor), iss: 'other' })
    expect(await reasonOf(token)).toBe('issuer_mismatch')
  })

  it('is not quoted in its refusal', async () => {
    const error = await verifyAnchor(keyring, anchor, NOW + 7_200_000).catch((thrown) => thrown)
    expect(error.toProblem()).toMatchObject({
      status: 401,
      detail:
        'The anchor is not valid: expired (age=7200s > max=3600s). Refresh an anchor before it expires, or open the session again for a new one.',
    })
  })
})

describe('the keyring', () => {
  it('derives the same keys from a secret in every release', () => {
    expect(keyring.anchor.kid).toBe('xC_9Ycw7A7S4')
    expect(keyring.jwks.keys).toEqual([
      {
        kty: 'OKP',
        crv: 'Ed25519',
        x: '1jWpqz5k0epJ8cSVYkxI7mUlOaI7sngZfnR7yDpDI5c',
        kid: keyring.checkpoint.kid,
        alg: 'EdDSA',
        use: 'sig',
      },
    ])
  })

  it('keeps anchors valid while their secret is a previous one, and no longer', async () => {
    const rotating = await createKeyring({ secret: THIRD, previous: `${SECOND},\n ${FIRST}\n` })
    const rotated = await createKeyring({ secret: THIRD, retired: JSON.stringify(keyring.jwks) })
    expect(await reasonOf(anchor, NOW, rotating)).toBe('')
    expect(await reasonOf(anchor, NOW, rotated)).toBe('unknown_key')
    expect(await reasonOf((await mintAnchor(rotating, CLAIMS, NOW)).anchor, NOW, rotated)).toBe('')
  })

  it('can rotate a secret that has spaces, commas or a final newline', async () => {
    const spaced = await createKeyring({ secret: `${'k'.repeat(16)}, ${'k'.repeat(16)}\n` })
    expect(spaced.jwks).toEqual(keyring.jwks)
  })

  it('verifies a checkpoint with the public key after its secret is retired', async () => {
    const { kid, key } = keyring.checkpoint
    const jws = await new CompactSign(Uint8Array.of(7))
      .setProtectedHeader({ alg: 'EdDSA', kid })
      .sign(key)
    const { jwks } = await createKeyring({
      secret: SECOND,
      retired: JSON.stringify(keyring.jwks.keys),
    })
    expect([...(await compactVerify(jws, createLocalJWKSet(jwks))).payload]).toEqual([7])
    expect(kid).toBe(await calculateJwkThumbprint(jwks.keys[1]))
    expect(key.extractable).toBe(false)
  })

  it('publishes each key once, the current one first', async () => {
    const { jwks, checkpoint } = await createKeyring({
      secret: SECOND,
      previous: `${FIRST} ${SECOND}`,
      retired: JSON.stringify(keyring.jwks),
    })
    expect(jwks.keys.map(({ kid }) => kid)).toEqual([checkpoint.kid, keyring.checkpoint.kid])
  })

  const withPrivatePart = JSON.stringify([{ ...keyring.jwks.keys[0], d: 'hidden' }])
  it.each([
    [{}, 'KEDGE_SECRET is not set'],
    [{ secret: ' '.repeat(40) }, 'KEDGE_SECRET is not set'],
    [{ secret: 'hidden'.padEnd(31, 'x') }, 'KEDGE_SECRET is under 32 bytes'],
    [{ secret: FIRST, previous: `${SECOND},hidden` }, 'Secret 2 of KEDGE_PREVIOUS_SECRETS'],
    [{ secret: FIRST, retired: withPrivatePart }, 'no private part'],
    [{ secret: FIRST, retired: '[{"kty":"oct","k":"hidden"}]' }, 'public Ed25519 keys'],
    [{ secret: FIRST, retired: 'hidden' }, 'KEDGE_RETIRED_KEYS must be a JWKS'],
  ])('refuses %j and quotes none of it', async (secrets, message) => {
    const error = await createKeyring(secrets).catch((thrown) => thrown)
    expect(error).toMatchObject({
      code: 'misconfigured',
      message: expect.stringContaining(message),
    })
    expect(error.message).not.toContain('hidden')
  })
})
