import * as z from 'zod'
import { jsonObjectSchema } from '../protocol/json.ts'
import { type PolicyFile, policySchema } from './schema.ts'

type JsonSchema = z.core.JSONSchema.BaseSchema

/** What an editor shows over each key at the top of a file. */
const DESCRIPTIONS: Record<keyof PolicyFile, string> = {
  kedge: 'The format of the file. Always 1.',
  name: 'A name for people. A guard knows a policy by the name that it was stored under.',
  purpose: 'What the agent is for.',
  description: 'A note for people.',
  version: 'Your own version of this file.',
  mode: 'Under monitor every call is allowed, and `would` holds the real decision.',
  budget: 'What a session may spend. The call that does not fit is refused.',
  state: 'The values that a session starts with.',
  tools: 'What each tool costs and touches, by name or glob. An exact name wins, then file order.',
  default: 'The action when no rule matches. BLOCK makes the rules an allow-list.',
  rules: 'Stateless rules. The first that matches wins.',
  invariants: 'Conditions that hold on every committed state.',
  barriers: 'Limits on how fast one call may approach a boundary of the state.',
  levels: 'Security levels of labels and state keys.',
  planning: 'How candidates are ranked, which calls are gated, and the states to avoid.',
  compositions: 'Tools that run in sequence or in parallel. Their contracts must fit together.',
  reconciliation: 'How far the world may differ from the state before the session is paused.',
  bounds: 'Limits on a whole session, and the flows of data that are forbidden.',
  drift: 'When repetition, speed and unknown workflows count as drift.',
  workflows: 'The sequences of tools that the agent is expected to follow.',
  responses: 'The drift scores at which a call warns, pauses or kills.',
  containment: 'Production hosts and phrases, added to the built-in ones.',
  injection: 'What to do about a prompt injection, and about the calls that follow one.',
  destructive: 'What to do about a destructive command, query or cloud operation.',
  no_go: 'The risk thresholds past which a call does not run unreviewed.',
  approvals: 'How long a held call waits for a person.',
  audit: "How much of a call's arguments the trace keeps.",
}

const NUMERAL = '^\\s*[+-]?[\\d.][\\d_.]*([eE][+-]?\\d+)?\\s*$'

/**
 * The JSON Schema of a policy, in draft 7, which is the one that editors all read. It knows keys
 * and types. Only the compiler knows whether an expression, a pattern or a host is sound.
 */
export function policyJsonSchema(): JsonSchema {
  const { properties = {}, ...schema } = z.toJSONSchema(policySchema, {
    target: 'draft-7',
    io: 'input',
    override: ({ zodSchema, jsonSchema }) => complete(zodSchema, jsonSchema),
  })
  const described = Object.entries(DESCRIPTIONS).map(([key, description]) => [
    key,
    Object.assign({ description }, properties[key]),
  ])
  return { title: 'Kedge policy', ...schema, properties: Object.fromEntries(described) }
}

/** Adds what zod cannot see, since a function does it. */
function complete(field: z.core.$ZodType, json: JsonSchema): void {
  if (field instanceof z.ZodPipe && field.out === jsonObjectSchema.out) json.type = 'object'
  if (field instanceof z.ZodDefault) json.default = field.def.defaultValue
  if (field instanceof z.ZodPipe && field.in instanceof z.ZodTransform) widen(field, json)
  if (field instanceof z.ZodObject && field.shape.type instanceof z.ZodLiteral) {
    const type = String(field.shape.type.value)
    const spelt = {
      type: 'string',
      pattern: `^${anyCase(type)}(${anyCase('_invariant')})?$`,
    } as const
    json.properties = { ...json.properties, type: { anyOf: [{ const: type }, spelt] } }
    if (type === 'custom') json.required = json.required?.filter((key) => key !== 'type')
  }
}

/** An editor must not mark a spelling that loads. It still offers only the usual one. */
function widen(field: z.ZodType, json: JsonSchema): void {
  const takes = (value: unknown) => field.safeParse(value).success
  const { type, enum: words } = json
  if (words) {
    delete json.type
    delete json.enum
    json.anyOf = [{ enum: words }, { type: 'string', pattern: oneOf(words.map(String)) }]
  } else if (json.anyOf && takes(null)) {
    json.anyOf = [...json.anyOf, { type: 'null' }]
  } else if (type === 'object' && takes(null)) {
    Object.assign(json, { type: [type, 'null'] })
  } else if (type === 'string' && takes(7)) {
    Object.assign(json, { type: [type, 'number', 'boolean'] })
  } else if (type === 'boolean' && takes('yes')) {
    const pattern = oneOf(['true', 'false', 'yes', 'no', 'on', 'off'])
    Object.assign(json, { type: [type, 'string'], pattern })
  } else if ((type === 'number' || type === 'integer') && json.const === undefined) {
    Object.assign(json, { type: [type, 'string'], pattern: NUMERAL })
  }
}

function oneOf(words: string[]): string {
  return `^(${words.map(anyCase).join('|')})$`
}

/** A pattern of JSON Schema takes no flags. */
function anyCase(word: string): string {
  return word.replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`)
}
