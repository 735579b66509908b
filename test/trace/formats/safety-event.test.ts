import { describe, expect, it } from 'vitest'
import { anchorSafetyEvent, safetyEventOf } from '../../../src/trace/formats/safety-event.ts'
import { entries, exported } from '../exported.ts'
import { finding, parseLines, START } from '../sample.ts'

describe('safety events', () => {
  const WORDS = 'credential image password private-key prompt raw secret sensor token'.split(' ')
  const forbiddenIn = ({ evidence_refs, attributes, tenant_safe_explanation }) => {
    const texts = [...evidence_refs, ...Object.entries(attributes).flat(), tenant_safe_explanation]
    const folded = texts.join('\n').toLowerCase().replaceAll('_', '-')
    return WORDS.filter((word) => folded.includes(word))
  }
  const context = { tenant: 'acme', session: 'run-7', at: START + 5 * 3_600_000 }

  it('have the 16 keys, and are the same in a reply and in an export', async () => {
    const event = {
      schema_version: 'director.safety_event.v1',
      event_id: `sevt_${entries[5].hash.slice(0, 32)}`,
      timestamp: '2026-05-01T15:00:00.000000Z',
      request_id: '',
      tenant_id: 'acme',
      hook_id: 'containment.guard',
      hook_scope: 'containment',
      policy_decision: 'halt',
      halt_reason: 'containment_pause',
      threshold: null,
      observed_score: null,
      latency_ms: null,
      evidence_refs: ['containment:production_target:high'],
      tenant_safe_explanation: 'The call was paused.',
      trace_attribution: null,
      attributes: { anchor_reason: '', finding_count: '1', session_id: 'run-7', seq: '6' },
    }
    expect(parseLines(await exported('format=safety-events&decision=pause'))).toEqual([event])
    expect(safetyEventOf(entries[5], context)).toEqual(event)
  })

  it('stand for each verdict, under the layer that decided', async () => {
    const events = parseLines(await exported('format=safety-events'))
    expect(events.map((e) => [e.policy_decision, e.hook_scope, e.halt_reason])).toEqual([
      ['allow', 'containment', 'containment_allow'],
      ['block', 'agent', 'rule_block'],
      ['warn', 'trajectory', 'envelope_warn'],
      ['halt', 'containment', 'containment_pause'],
      ['halt', 'trajectory', 'envelope_kill'],
    ])
    expect(events.flatMap(forbiddenIn)).toEqual([])
  })

  it.each([
    ...WORDS,
    'budget_tokens',
    'no-withDRAWals',
    'Private_Key',
    'sensoraw',
    'to\u212aen',
    '%74',
  ])('pass the import validator with %s in a name, which can be decoded', (name) => {
    const verdict = { ...entries[2], findings: [finding('rule', name, 'block')] }
    const event = safetyEventOf(verdict, { ...context, session: name })
    expect(forbiddenIn(event)).toEqual([])
    expect(event.evidence_refs.map(decodeURIComponent)).toEqual([`rule:${name}:high`])
    expect(forbiddenIn(anchorSafetyEvent(name, START))).toEqual([])
  })

  it('record a refused anchor, each under an id of its own', () => {
    const event = anchorSafetyEvent('mac_mismatch', START)
    expect(event).toMatchObject({
      event_id: expect.stringMatching(/^sevt_[0-9a-f]{32}$/),
      hook_id: 'containment.guard',
      policy_decision: 'block',
      halt_reason: 'containment_block',
      evidence_refs: ['containment:anchor'],
    })
    expect(event.attributes).toEqual({ anchor_reason: 'mac_mismatch', finding_count: '0' })
    expect(anchorSafetyEvent('mac_mismatch', START).event_id).not.toBe(event.event_id)
  })
})
