import { closest, distance } from 'fastest-levenshtein'
import type { Attestor } from './attest.ts'
import type { Task, TaskAction } from './task.ts'

/** The checker holds each list to its type, so that a new option cannot be left out. */
const namesOf = <T>(options: Record<keyof T, 1>) => Object.keys(options)

const OPTIONS = {
  'the task': namesOf<Task>({
    goal: 1,
    actions: 1,
    model: 1,
    state: 1,
    probes: 1,
    maxSteps: 1,
    maxFailures: 1,
    patience: 1,
    timeoutMs: 1,
    maxWaitMs: 1,
    approvalTimeoutMs: 1,
    onVerdict: 1,
    signal: 1,
  }),
  goal: namesOf<Task['goal']>({ description: 1, test: 1, progress: 1, attestors: 1, quorum: 1 }),
  'an action': namesOf<TaskAction>({ id: 1, description: 1, call: 1, run: 1, usage: 1, atomic: 1 }),
  call: namesOf<TaskAction['call']>({
    tool: 1,
    args: 1,
    cost: 1,
    tokens: 1,
    effects: 1,
    reversible: 1,
    reads: 1,
    writes: 1,
    chain_depth: 1,
    resource: 1,
    resource_tags: 1,
    claimed_scope: 1,
    signals: 1,
    ipi_score: 1,
    ipi_class: 1,
    agent_id: 1,
    timestamp: 1,
  }),
  'an attestor': namesOf<Attestor>({ name: 1, attest: 1, timeoutMs: 1 }),
}
type Level = keyof typeof OPTIONS

/** An option that was ignored could be the very one that keeps a goal from being taken on trust. */
export function requireKnownOptions(task: Task): void {
  requireKnown('the task', 'The task', task)
  requireKnown('goal', 'goal', task.goal)
  for (const [index, action] of listed('actions', task.actions).entries()) {
    requireKnown('an action', `actions[${index}]`, action)
    requireKnown('call', `actions[${index}].call`, action?.call)
  }
  for (const [index, attestor] of listed('goal.attestors', task.goal?.attestors).entries()) {
    // An instance of a class has fields of its own, which are no options.
    if (attestor && !Object.hasOwn(attestor, 'attest') && 'attest' in attestor) continue
    requireKnown('an attestor', `goal.attestors[${index}]`, attestor)
  }
}

function listed<T>(name: string, list: readonly T[] = []): readonly T[] {
  if (!Array.isArray(list)) throw new TypeError(`${name} must be a list.`)
  return list
}

function requireKnown(level: Level, subject: string, given?: object): void {
  const key = Object.keys(given ?? {}).find((key) => !OPTIONS[level].includes(key))
  if (key === undefined) return
  const shown = key.slice(0, 64)
  throw new TypeError(
    `${subject} has the unknown option ${JSON.stringify(shown)}. ${cure(level, shown)}`,
  )
}

function cure(level: Level, key: string): string {
  const homes = Object.entries(OPTIONS).filter(([, names]) => names.includes(key))
  if (homes.length > 0) return `It belongs in ${homes.map(([home]) => home).join(' or ')}.`
  const likely = closest(key, OPTIONS[level])
  if (distance(key, likely) <= Math.max(2, likely.length / 2)) return `Did you mean ${likely}?`
  return `Valid options: ${OPTIONS[level].join(', ')}.`
}
