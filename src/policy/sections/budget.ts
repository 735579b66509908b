import * as z from 'zod'
import { countField, moneyField, nameField, optionalList, section } from '../fields.ts'
import { compileGlobs } from '../glob.ts'
import type { BudgetPolicy } from '../policy.ts'

export const budgetSection = section(
  z.strictObject({
    limit: moneyField.optional(),
    min_action_cost: moneyField.optional(),
    max_steps: countField.optional(),
    emergency: optionalList(nameField),
  }),
).transform(
  (budget): BudgetPolicy => ({
    limit: budget.limit,
    minCost: budget.min_action_cost ?? 0,
    maxSteps: budget.max_steps,
    emergency: budget.emergency,
    isEmergency: compileGlobs(budget.emergency),
  }),
)
