import { Validator } from '@cfworker/json-schema'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { compilePolicy } from '../../src/policy/compile.ts'
import { policyJsonSchema } from '../../src/policy/json-schema.ts'
import { SHIPPED_POLICIES } from '../../src/policy/shipped.ts'

const schema = JSON.parse(JSON.stringify(policyJsonSchema()))
const validator = new Validator(schema, '7')

const judge = (text) => ({
  compiler: compilePolicy(text).ok,
  editor: validator.validate(parse(text)).valid,
})

it.each(Object.entries(SHIPPED_POLICIES))('accepts the shipped %s', (_, text) => {
  expect(judge(text)).toEqual({ compiler: true, editor: true })
})

it.each([
  '',
  'version: 1.0',
  'bounds:',
  'default: block',
  'budget: { limit: 1_000, emergency: shutdown }',
  'tools: { a: , b: { once: yes, cost: { expr: args.n }, writes: [{ label: x, when: true }] } }',
  'rules: [{ id: 7, action: Warn, match: { tool: [a, b], parameters: { x: 1 } } }]',
  'invariants: [{ name: a, expr: state.n > 0 }]',
  'invariants: [{ type: Rate_Limit_invariant, key: n, max_count: 2 }]',
  'invariants: [{ type: json_schema, key: n, schema: { a: [null, string] } }]',
  'levels: { labels: { a: secret } }',
])('accepts what loads: %j', (text) => {
  expect(judge(`kedge: 1\n${text}`)).toEqual({ compiler: true, editor: true })
})

it.each([
  'budgt: {}',
  'budget: { limt: 1 }',
  'budget: { limit: ten }',
  'budget: { limit: -1 }',
  'state: 3',
  'mode: monitoring',
  'tools: { a: { acess: read } }',
  'tools: { a: { once: maybe } }',
  'tools: { a: { effects: [{ key: n, op: set, valeu: 1 }] } }',
  'rules: [{ id: a, action: BLOCK, match: { tol: a } }]',
  'rules: [{ id: a, match: { tool: a } }]',
  'rules: [{ id: a, action: DENY, match: { tool: a } }]',
  'invariants: [{ type: rate_limit, key: n, max_count: 2, enforcment: blocking }]',
  'invariants: [{ type: rate_limt, key: n, max_count: 2 }]',
  'invariants: [{ type: rate_limit, key: n }]',
  'bounds: { data_flow: { forbiden_flows: [] } }',
])('marks what does not load: %j', (text) => {
  expect(judge(`kedge: 1\n${text}`)).toEqual({ compiler: false, editor: false })
})

it('offers the usual spellings, with the default', () => {
  expect(schema.properties.mode.default).toBe('enforce')
  expect(JSON.stringify(schema.properties.mode)).toContain('"enum":["enforce","monitor"]')
})
