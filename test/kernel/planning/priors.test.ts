import { describe, expect, it } from 'vitest'
import { sessionUnder, times } from '../../support/verdicts.ts'
import { one } from '../steps.ts'

describe('cost-aware priors', () => {
  const under = (tool, budget = {}) =>
    sessionUnder({
      budget: { limit: 100, ...budget },
      tools: { a: tool },
      planning: { priors: 'cost_aware' },
    })

  it.each([
    [{ risk: 'high', reversibility: 'irreversible' }, 0.01, 100, 'pause'],
    [{ cost: 30 }, 0.01, 100, 'pause'],
    [{ cost: 10, reversibility: 'irreversible' }, 1, 1.5, 'allow'],
    [{ risk: 'critical' }, 1, 1, 'allow'],
    [{ cost: 4 }, 2, 1.1, 'allow'],
    [{ risk: 'medium' }, 2, 1, 'allow'],
    [{ cost: 2 }, 3, 1, 'allow'],
  ])('give %j Beta(%d, %d), and its check says %s', (tool, alpha, beta, decision) => {
    const session = under(tool)
    expect(one(session, { tool: 'a' }).belief).toMatchObject({ alpha, beta })
    expect(session.check({ tool: 'a' }).decision).toBe(decision)
  })

  it('let a gated call run once for each approval, which a ranking does not spend', () => {
    const session = under({ cost: 40 })
    session.resolve(session.check({ tool: 'a' }).approval.id, 'approve')
    expect(one(session, { tool: 'a' }).belief).toMatchObject({ alpha: 1, beta: 3 })
    expect(times(2, () => session.check({ tool: 'a' }).decision)).toEqual(['allow', 'pause'])
  })

  it('gate no emergency tool for its cost', () => {
    expect(under({ cost: 90 }, { emergency: ['a'] }).check({ tool: 'a' }).allowed).toBe(true)
  })
})
