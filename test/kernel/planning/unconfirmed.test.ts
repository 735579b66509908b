import { describe, expect, it } from 'vitest'
import { LIMITS } from '../../../src/protocol/limits.ts'
import { sessionUnder, times } from '../../support/verdicts.ts'
import { add, run, set } from '../steps.ts'

describe('an unconfirmed write', () => {
  const tools = { put: { effects: set('n', 1) }, add: { effects: add('n', 1) } }
  const doubts = (session) => session.rank([]).unconfirmed

  it('stands until a step that overwrites it has succeeded, and while that step stands', () => {
    const session = sessionUnder({ tools })
    const { seq } = session.check({ tool: 'put' })
    expect(doubts(session)).toEqual([{ key: 'n', step: seq, status: 'unreported' }])
    session.report({ seq, status: 'error' })
    const failed = [{ key: 'n', step: seq, status: 'failed' }]
    run(session, 'add')
    expect(doubts(session)).toEqual(failed)
    run(session, 'put')
    expect(doubts(session)).toEqual([])
    session.rollback()
    expect(doubts(session)).toEqual(failed)
    session.rollback()
    session.rollback()
    expect(doubts(session)).toEqual([])
  })

  it('is never dropped in silence', () => {
    const session = sessionUnder({})
    const effects = times(LIMITS.list_items, (n) => set(`k${n}`, 1))
    session.check({ tool: 'a', effects })
    expect(doubts(session)).toHaveLength(LIMITS.list_items)
    session.check({ tool: 'b', effects: [set('more', 1)] })
    expect(doubts(session)).toBeNull()
  })
})
