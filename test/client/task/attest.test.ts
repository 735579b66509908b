import { createHash } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { attest, dimensionsAttestor } from '../../../src/client/task/attest.ts'

const fail = () => {
  throw new Error('Down.')
}

describe('an attestor', () => {
  it.each([
    ['VERIFIED', () => true],
    ['FAILED', () => false],
    ['SKIPPED', () => ({ status: 'SKIPPED' })],
    ['ERROR', fail],
    ['ERROR', () => 'yes'],
    ['ERROR', () => undefined],
    ['TIMEOUT', () => new Promise(() => {})],
  ])('is %s for %s', async (status, run) => {
    expect(await attest({ name: 'a', attest: run, timeoutMs: 20 }, {})).toMatchObject({ status })
  })

  it('has its evidence fingerprinted', async () => {
    const said = { status: 'VERIFIED', evidence: 'HTTP 200' }
    expect(await attest({ name: 'a', attest: () => said }, {})).toEqual({
      name: 'a',
      ...said,
      fingerprint: createHash('sha256').update('HTTP 200').digest('hex').slice(0, 32),
    })
  })

  it.each([
    ['VERIFIED', () => 0.7],
    ['VERIFIED', () => true],
    ['FAILED', () => 0.01],
    ['FAILED', () => Number.NaN],
    ['FAILED', () => 70],
    ['FAILED', () => '1'],
    ['FAILED', fail],
  ])('is %s when nine dimensions are perfect and safety is %s', async (status, safety) => {
    const perfect = Object.fromEntries([...'abcdefghi'].map((name) => [name, () => 1]))
    const attestor = dimensionsAttestor({ name: 'a', dimensions: { ...perfect, safety } })
    expect(await attest(attestor, {})).toMatchObject({ status })
  })

  it('cannot be made of no dimensions, or pass at 0', () => {
    expect(() => dimensionsAttestor({ name: 'a', dimensions: {} })).toThrow('at least one')
    expect(() => dimensionsAttestor({ name: 'a', dimensions: { fail }, threshold: 0 })).toThrow(
      'threshold',
    )
  })
})
