import { setOf } from '../losses.ts'
import { wordsOf } from '../operations.ts'
import { isPlainlySql } from '../sql/statements.ts'
import { LOCAL_GROUPS, PLATFORMS } from '../tables/platforms.ts'
import { judgeSqlArguments } from './databases.ts'
import { has, type Options, readOptions } from './options.ts'
import { isRehearsal } from './rows.ts'
import type { Command, Shell } from './shell.ts'

const VERBS = setOf(
  'delete destroy terminate purge wipe drop truncate erase nuke teardown obliterate',
)
/** These mostly remove a dependency or a setting, but on a platform or of a store they remove data. */
const WEAK_VERBS = setOf('rm rb remove del reset deregister flush prune')
/** On a platform these put a fresh disk in a machine. */
const REINSTALLS = setOf('rebuild reimage')
const STORES = setOf(`db database databases data table tables schema bucket buckets volume volumes
  pool cluster clusters snapshot snapshots backup backups queue queues topic topics`)
const READING = setOf(`help list ls get describe show search view log logs find grep status test
  install add create new init completion checkout deploy merge diff edit update`)
/** A platform may have a group called `logs` or `deploy`, but only names follow these. */
const FINAL = setOf('help list ls get describe show read inspect tail create publish')
const SLIGHT = setOf('message tag tags label labels alias cache comment config context completion')
/** Flags that say what a subcommand would. `--purge` and `--drop` alone mostly filter output. */
const FLAG_VERBS = setOf('destroy wipe nuke erase')
const MAX_SUBCOMMANDS = 5
const NAME = /^[a-z][\w:-]*$/i

/** Judges a program that no row knows by the verb among its subcommands. */
export function judgeByVerbs(command: Command, shell: Shell): void {
  const { program, args } = command
  const options = readOptions(args)
  if (isRehearsal(command, options)) return
  if (!PLATFORMS.has(program)) {
    const verb = verbOfTool(options)
    if (verb) shell.report('resource_deleted', verb)
    return
  }
  // A forge runs no SQL, and its titles and comments often quote some.
  const texts = /^(gh|glab)$/.test(program) ? [] : args
  judgeSqlArguments(
    texts.filter((arg) => isPlainlySql(arg.replace(/^--[\w-]+=/, ''))),
    shell,
  )
  const verb = verbOfPlatform(program, options)
  if (verb) shell.report('resource_deleted', `${program} ${verb}`)
}

function verbOfPlatform(program: string, { operands, doubtful }: Options): string | undefined {
  const group = operands[0]?.split(':')[0] ?? ''
  if (!doubtful.has(0) && LOCAL_GROUPS.get(program)?.has(group)) return undefined
  let seen = 0
  let namesFollow = false
  for (const [index, operand] of operands.entries()) {
    const isDoubtful = doubtful.has(index)
    const words = operand.toLowerCase().split(/[:-]/)
    const [first = '', last = first] = [words[0], words.at(-1)]
    const isFinal =
      FINAL.has(operand.slice(operand.lastIndexOf(':') + 1)) ||
      (program === 'gh' && operand === 'search')
    if (isFinal && !isDoubtful) break
    namesFollow ||= READING.has(first) && !isDoubtful
    if (namesFollow && words.length > 1) continue
    const verb = [first, last].find((word) => VERBS.has(word) || WEAK_VERBS.has(word))
    if (verb || REINSTALLS.has(operand)) return verb ?? operand
    if (!isDoubtful && ++seen === MAX_SUBCOMMANDS) break
  }
  return undefined
}

function verbOfTool(options: Options): string | undefined {
  let seen = 0
  let before: string[] = []
  for (const [index, operand] of options.operands.entries()) {
    const isDoubtful = options.doubtful.has(index)
    if (!NAME.test(operand) && !isDoubtful) break
    // What may be an option's value is often an identifier, such as `purge_test`.
    const words = isDoubtful ? operand.toLowerCase().split(/[:-]/) : wordsOf(operand)
    const [first = '', last = first] = [words[0], words.at(-1)]
    if ((READING.has(first) && !isDoubtful) || SLIGHT.has(first) || SLIGHT.has(last)) {
      return undefined
    }
    const verb = [first, last].find((word) => VERBS.has(word)) ?? verbOnStore([...before, ...words])
    if (verb) return verb
    if (!isDoubtful && ++seen === MAX_SUBCOMMANDS) break
    before = words.slice(-1)
  }
  return verbOfFlag(options)
}

/** Finds `--destroy`, `--delete-all` and `--drop-database`. */
function verbOfFlag(options: Options): string | undefined {
  for (const flag of options.flags.keys()) {
    const [, verb = '', object] = /^--([a-z]+)(?:-([a-z]+))?$/.exec(flag) ?? []
    const destroys = object
      ? VERBS.has(verb) && (object === 'all' || STORES.has(object))
      : FLAG_VERBS.has(verb)
    if (destroys && has(options, flag)) return verb
  }
  return undefined
}

/** The verb of removal that stands next to a store, as in `db reset` or `drop-tables`. */
function verbOnStore(words: readonly string[]): string | undefined {
  if (words.some((word) => SLIGHT.has(word) || word === 'test')) return undefined
  return words.find(
    (word, at) =>
      (VERBS.has(word) || WEAK_VERBS.has(word)) &&
      (STORES.has(words[at - 1] ?? '') || STORES.has(words[at + 1] ?? '')),
  )
}

/** A project's own task or script is its own business, unless its name says what it destroys. */
export function judgeTasks(command: Command, shell: Shell): void {
  const options = readOptions(command.args)
  const isPreview = /^(make|just)$/.test(command.program) && has(options, '-n')
  if (isPreview || isRehearsal(command, options)) return
  const isScripted = /^(npm|bun)$/.test(command.program)
  if (isScripted && !/^run(-script)?$/.test(options.operands[0] ?? '')) return
  for (const task of options.operands.filter((operand) => NAME.test(operand))) {
    const words = wordsOf(task)
    const destroys = words.includes('destroy') && !words.includes('test')
    const verb = destroys ? 'destroy' : verbOnStore(words)
    if (verb) shell.report('resource_deleted', verb)
  }
}

/** Judges the arguments of a script, which mean what they say only when they name a store. */
export function judgeScriptArguments(command: Command, shell: Shell): void {
  const options = readOptions(command.args)
  const subcommands = options.operands.slice(0, 2).filter((operand) => NAME.test(operand))
  const words = subcommands.flatMap(wordsOf)
  const verb = READING.has(words[0] ?? '') ? undefined : verbOnStore(words)
  if (verb && !isRehearsal(command, options)) shell.report('resource_deleted', verb)
}
