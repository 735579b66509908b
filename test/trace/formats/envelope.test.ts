import { describe, expect, it } from 'vitest'
import { exported } from '../exported.ts'
import { check, opening, parseLines, record, START } from '../sample.ts'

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
