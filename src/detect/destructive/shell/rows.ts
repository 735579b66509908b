import { type LossCode, setOf, UNKNOWN } from '../losses.ts'
import { DATA_ROWS } from '../tables/data.ts'
import { INFRASTRUCTURE_ROWS } from '../tables/infrastructure.ts'
import { PACKAGE_ROWS } from '../tables/packages.ts'
import { REPOSITORY_ROWS } from '../tables/repositories.ts'
import { SYSTEM_ROWS } from '../tables/system.ts'
import { has, type Options, readOptions } from './options.ts'
import { byProgram, type Command, type Shell } from './shell.ts'

/**
 * A row reads like the command that it matches: the program, its subcommands in order, then flags.
 * `a|b` is either, `*` is any one operand, `~a` is an operand anywhere, and `!a` must be absent.
 */
interface Row {
  code: LossCode
  subcommands: ReadonlySet<string>[]
  required: string[][]
  absent: string[]
}

const ROWS = new Map<string, Row[]>()
for (const [code, lines] of [
  ...DATA_ROWS,
  ...INFRASTRUCTURE_ROWS,
  ...PACKAGE_ROWS,
  ...REPOSITORY_ROWS,
  ...SYSTEM_ROWS,
]) {
  for (const line of lines) {
    const [programs = '', ...terms] = line.split(' ')
    const marked = (mark: RegExp) =>
      terms.filter((term) => mark.test(term)).map((term) => term.replace(/^[~!]/, '').split('|'))
    const subcommands = marked(/^[^-~!]/).map((words) => new Set(words))
    const row = { code, subcommands, required: marked(/^[-~]/), absent: marked(/^!/).flat() }
    for (const program of programs.split('|'))
      ROWS.set(program, [...(ROWS.get(program) ?? []), row])
  }
}

const REHEARSALS = ['--dry-run', '--dryrun', '--what-if', '--pretend', '--preview-only', '-WhatIf']
/** Programs with a spelling of their own, or that pass over a flag they do not know and go ahead. */
const OWN_REHEARSALS = byProgram({
  'terraform tofu terragrunt tf': ['-dry-run', '--dry-run'],
  bq: ['--dry_run'],
  npm: ['--dry-run'],
})
const HAVE_SHORT_HELP = setOf('kubectl helm terraform tofu pulumi npm cargo gh az gcloud')

/** Whether the command only asks for help or shows what it would do. */
export function isRehearsal({ program, args }: Command, options: Options): boolean {
  if (has(options, '--help', '-help')) return true
  if (HAVE_SHORT_HELP.has(program) && args.at(-1) === '-h' && has(options, '-h')) return true
  const rehearsals = OWN_REHEARSALS.get(program) ?? REHEARSALS
  return has(options, ...rehearsals) && !has(options, '--no-dry-run')
}

export function hasRows(program: string): boolean {
  return ROWS.has(program)
}

/** Says whether any row matched. */
export function judgeByRows(command: Command, shell: Shell): boolean {
  const { program, args } = command
  const rows = ROWS.get(program)
  if (!rows) return false
  const options = readOptions(args)
  if (isRehearsal(command, options)) return false
  const operands = options.operands.map((operand) => operand.toLowerCase())
  const isGiven = (term: string) => {
    const [flag = '', value] = term.split('=')
    if (term[0] !== '-') return operands.includes(term)
    if (value === undefined) return has(options, flag)
    return args.some((arg, at) => arg === term || (arg === flag && args[at + 1] === value))
  }

  let isMatched = false
  for (const { code, subcommands, required, absent } of rows) {
    if (args[0] === UNKNOWN && subcommands.length > 0)
      shell.report('unresolved_command', 'subcommand')
    const words = follow(subcommands, operands, options.doubtful)
    if (words && required.every((terms) => terms.some(isGiven)) && !absent.some(isGiven)) {
      shell.report(code, [program, ...words].join(' '))
      isMatched = true
    }
  }
  return isMatched
}

/** Matches subcommands in order, passing over what may be the value of an option. */
function follow(subcommands: Row['subcommands'], operands: string[], doubtful: Set<number>) {
  const words: string[] = []
  let matched = 0
  for (const [index, operand] of operands.entries()) {
    const wanted = subcommands[matched]
    if (!wanted) break
    if (wanted.has(operand)) words.push(operand)
    if (wanted.has(operand) || wanted.has('*')) matched++
    else if (!doubtful.has(index)) break
  }
  return matched === subcommands.length ? words : undefined
}
