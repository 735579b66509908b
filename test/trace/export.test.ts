import { describe, expect, it } from 'vitest'
import { parseInput } from '../../src/protocol/parse.ts'
import { exportTrace } from '../../src/trace/export.ts'
import { traceQuerySchema } from '../../src/trace/filter.ts'
import { anchorSafetyEvent, safetyEventOf } from '../../src/trace/formats/safety-event.ts'
import {
  check,
  collect,
  fileOf,
  finding,
  opening,
  parseLines,
  record,
  START,
  sealed,
  streamOf,
  textOf,
} from './sample.ts'

const queryOf = (search) =>
  parseInput(traceQuerySchema, Object.fromEntries(new URLSearchParams(search)))
const exported = (search, lines = sealed) =>
  textOf(exportTrace(streamOf(lines), queryOf(search)).chunks)
const entries = parseLines(fileOf(sealed)).filter(({ type }) => type !== 'checkpoint')

describe('filters', () => {
  it.each([
    ['decision=block', [3]],
    ['decision=BLOCK, kill', [3, 7]],
    ['type=open,appeal', [1, 4]],
    ['tool=search_*', [2, 5]],
    ['tool=*', [2, 3, 5, 6, 7]],
    ['tool=search', []],
    ['service=RDS&operation=DeleteDBInstance', [3]],
    ['service=rds&operation=Describe', []],
    ['rule=D-1', [3]],
    ['rule=velocity', [5]],
    ['agent=root/1', [5]],
    ['agent=ops-bot', [3]],
    ['after=2026-05-01T11:00:00Z&before=2026-05-01T12:00:00.000Z', [2, 3]],
    ['since=2026-05-01T18:00:00%2B02:00', [7, 8]],
    ['since=2026-05-01T18:00:00+02:00', [7, 8]],
    ['since=2026-05-01T16:00Z', [7, 8]],
    ['until=2026-05-01 11:00', [1, 2]],
    ['after=2026-05-01&before=2026-05-01', [1, 2, 3, 4, 5, 6, 7, 8]],
    ['before=2026-04-30', []],
    ['type=check&limit=2', [2, 3]],
  ])('select the entries of %s', async (search, seqs) => {
    expect(parseLines(await exported(search)).map(({ seq }) => seq)).toEqual(seqs)
  })

  it.each([
    ['desicion=block', 'did you mean decision?'],
    ['decision=block,deny', 'must be one of allow'],
    ['format=xml', 'format must be one of'],
    ['tool=', 'tool must not be empty'],
    ['after=yesterday', 'after must be an ISO date or time'],
    ['until=2026-02-30', 'until must be an ISO date or time'],
    ['after=2026-05-02&before=2026-05-01', 'after is later than before'],
    ['after=2026-05-01&since=2026-05-01', 'since is another name for after'],
    ['limit=0', 'limit must be a whole number'],
    ['limit=1.5', 'limit must be a whole number'],
  ])('refuse %s', (search, message) => {
    expect(() => queryOf(search)).toThrow(message)
  })
})

describe('streaming', () => {
  it('batches lines, and reads no further than it must', async () => {
    let read = 0
    async function* many() {
      for (read = 1; read <= 1000; read++) yield sealed[1]
    }
    const sizes = (await collect(exportTrace(many(), queryOf('')).chunks)).map((c) => c.length)
    expect(sizes.length).toBeLessThan(10)
    expect(Math.max(...sizes)).toBeLessThan(70_000)

    await collect(exportTrace(many(), queryOf('format=json&limit=3')).chunks)
    expect(read).toBe(3)
  })

  it('stops at a line that is no entry', async () => {
    await expect(exported('format=json', sealed.with(4, '{}'))).rejects.toMatchObject({ line: 5 })
  })
})

describe('ndjson and json', () => {
  it('pass an unfiltered trace through byte for byte', async () => {
    expect(await exported('')).toBe(fileOf(sealed))
  })

  it('give one array without checkpoints, also when nothing matches', async () => {
    expect(JSON.parse(await exported('format=json'))).toEqual(entries)
    expect(JSON.parse(await exported('format=json&tool=none'))).toEqual([])
  })
})

describe('csv', () => {
  const header =
    'seq,at,type,agent,tool,decision,would,cost,charged,tokens,drift,resource,args,prev,hash,' +
    'rule,findings,spent,remaining,details\r\n'

  it('has its header when nothing matches', async () => {
    expect(await exported('format=csv&tool=none')).toBe(header)
  })

  it('keeps every field of an entry of unknown type', async () => {
    const { prev, hash } = entries[3]
    expect(await exported('format=csv&type=appeal')).toBe(
      `${header}4,2026-05-01T13:00:00.000Z,appeal,,,upheld,,,,,,,,${prev},${hash},,,,,` +
        '"{""v"":1,""findings"":3,""by"":""admin"",""notes"":{""later"":[true]}}"\r\n',
    )
  })

  it('gives the rule, the findings and the budget columns', async () => {
    expect(await exported('format=csv&rule=D-1')).toContain(`${entries[2].hash},D-1,D-1,1,9,`)
  })

  it.each([
    ['=1+1', "'=1+1"],
    ['+1', "'+1"],
    ['-1', "'-1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['  =1', "'  =1"],
    ['\tx', "'\tx"],
    ['＝1', "'＝1"],
    ['\r=A("b")', `"'\r=A(""b"")"`],
    ['a,b\nc', '"a,b\nc"'],
    ['a=b', 'a=b'],
  ])('keeps %j as text', async (resource, cell) => {
    const lines = await record([opening(), check({ resource })])
    expect(await exported('format=csv', lines)).toContain(`,10,0,${cell},,`)
  })

  it('leaves a negative number a number', async () => {
    const budget = { limit: 1, spent: 3, gross: 3, remaining: -2 }
    const lines = await record([opening(), check({ budget })])
    expect(await exported('format=csv', lines)).toContain(',3,-2,')
  })
})

describe('envelope', () => {
  const action = (hour, tool, decision, drift_score, rule) => ({
    event: 'action',
    timestamp: START / 1000 + hour * 3600,
    tool,
    decision,
    drift_score,
    violations: rule ? [{ rule, message: `The message of ${rule}.` }] : [],
  })
  const end = {
    event: 'session_end',
    timestamp: START / 1000 + 7 * 3600,
    actions: 5,
    tokens: 20,
    cost_usd: 2,
    duration_seconds: 7 * 3600,
    killed: true,
  }

  it("is agent-envelope's log", async () => {
    expect(parseLines(await exported('format=envelope'))).toEqual([
      { event: 'session_start', timestamp: START / 1000, envelope: 'support-agent' },
      action(1, 'search_kb', 'allow', 0),
      action(2, 'rds.DeleteDBInstance', 'pause', 0, 'D-1'),
      action(4, 'search_web', 'warn', 0.556, 'velocity'),
      action(5, 'send_email', 'pause', 0, 'production_target'),
      action(6, 'send_email', 'kill', 0, 'budget_tokens'),
      end,
    ])
  })

  it('totals what reports have settled', async () => {
    const report = {
      type: 'report',
      tokens: 25,
      tokens_added: 15,
      budget: { ...check().budget, spent: 4 },
    }
    const lines = await record([opening(), check(), report, { type: 'close' }])
    const events = parseLines(await exported('format=envelope', lines))
    expect(events.at(-1)).toMatchObject({ actions: 1, tokens: 25, cost_usd: 4, killed: false })
  })

  it('totals the whole session under a filter', async () => {
    expect(parseLines(await exported('format=envelope&type=close'))).toEqual([end])
  })
})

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
