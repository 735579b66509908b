import { Buffer } from 'node:buffer'
import { describe, expect, it } from 'vitest'
import {
  directorAnchorSchema,
  directorPayload,
  issuerSchema,
  signDirectorAnchor,
  verifyDirectorAnchor,
} from '../../src/anchor/director.ts'
import vectors from '../vectors/anchors.json'

const casesOf = (kind) => vectors.cases.filter((vector) => vector.kind === kind)

const NOW = 1_800_000_000_000
const REGISTRATION = { issuer: 'host://a', key_hex: '6b'.repeat(32), policy: 'support-agent' }
const issuer = issuerSchema.parse(REGISTRATION)
const anchor = {
  session_id: 'a|b\\c',
  scope: 'sandbox',
  issuer: 'host://a',
  created_at: 1_800_000_000,
  nonce: '0'.repeat(32),
  mac: 'aff08830b92a57a6b68696b6474a4d4cc8ce0401ed583dbb33769f2966ea8cdf',
}

describe("director-ai's vectors", () => {
  it('are all of a kind that is tested', () => {
    expect(['mint', 'verify', 'invalid'].flatMap(casesOf)).toHaveLength(vectors.cases.length)
  })

  it.each(casesOf('mint'))('$id is signed byte for byte', ({ fields, key_hex, expected }) => {
    const payload = directorPayload(fields)
    expect({
      canonical_payload: payload,
      canonical_payload_hex: Buffer.from(payload).toString('hex'),
      mac: directorAnchorSchema.parse(signDirectorAnchor(fields, key_hex)).mac,
    }).toEqual(expected)
  })

  it.each(casesOf('verify'))('$id gets the same reason: $name', (vector) => {
    const { verifier_issuer, key_hex, max_age_seconds, expected } = vector
    const result = verifyDirectorAnchor(
      directorAnchorSchema.parse(vector.anchor),
      issuerSchema.parse({ ...REGISTRATION, issuer: verifier_issuer, key_hex, max_age_seconds }),
      vector.clock * 1000,
      vector.expected_scope ?? undefined,
    )
    expect(result).toEqual({ valid: expected.valid, reason: expected.reason })
  })

  it.each(casesOf('invalid'))('$id is malformed: $name', (vector) => {
    const parsed = [
      directorAnchorSchema.safeParse(vector.anchor),
      issuerSchema.safeParse({ ...REGISTRATION, key_hex: vector.key_hex }),
    ]
    expect(parsed.filter(({ success }) => !success)).toHaveLength(1)
  })
})

describe("director-ai's anchor", () => {
  it('verifies for an hour by default', () => {
    expect(verifyDirectorAnchor(anchor, issuer, NOW + 3_600_000).valid).toBe(true)
    expect(verifyDirectorAnchor(anchor, issuer, NOW + 3_601_000).valid).toBe(false)
  })

  it.each([
    ['of 64 accented letters', 'é'.repeat(64)],
    ['of lone surrogates', '\ud800'.repeat(64)],
    ['in upper case', anchor.mac.toUpperCase()],
  ])('is a mismatch with a mac %s', (_, mac) => {
    const result = verifyDirectorAnchor(directorAnchorSchema.parse({ ...anchor, mac }), issuer, NOW)
    expect(result).toEqual({ valid: false, reason: 'mac_mismatch' })
  })

  it('is a mismatch when it was signed over a time of 5.0', () => {
    const { mac } = signDirectorAnchor({ ...anchor, created_at: '5.0' }, issuer.key_hex)
    const posted = directorAnchorSchema.parse({ ...anchor, created_at: JSON.parse('5.0'), mac })
    expect(verifyDirectorAnchor(posted, issuer, 5000).reason).toBe('mac_mismatch')
  })

  it.each([
    { session_id: 'a\ud800' },
    { issuer: '\udc00' },
    { nonce: '|'.repeat(32) },
    { created_at: 5.5 },
    { created_at: '5' },
    { scope: 'Sandbox' },
    { seventh: 1 },
  ])('is malformed with %j', (change) => {
    expect(directorAnchorSchema.safeParse({ ...anchor, ...change }).success).toBe(false)
  })

  it.each([
    { key_hex: 'zz'.repeat(32) },
    { key_hex: '6'.repeat(65) },
    { max_age_seconds: -1 },
    { policy: '../other' },
    { max_age: 60 },
  ])('cannot have an issuer with %j', (change) => {
    expect(issuerSchema.safeParse({ ...REGISTRATION, ...change }).success).toBe(false)
  })
})
