import { UNKNOWN } from '../losses.ts'
import { MAY_CARRY, PLATFORMS, TAKE_FREE_TEXT, TASK_RUNNERS } from '../tables/platforms.ts'
import { BUILTINS } from './builtins.ts'
import { judgeCarriedCommand, judgeCarriedSql } from './carried.ts'
import { DATABASE_CLIENTS } from './databases.ts'
import { FILE_PROGRAMS, locate } from './files.ts'
import { GIT } from './git.ts'
import { INTERPRETERS, runFile } from './interpreters.ts'
import { MACHINE_PROGRAMS } from './machine.ts'
import { readOptions } from './options.ts'
import { REMOTE_CLIENTS } from './remote.ts'
import { hasRows, isRehearsal, judgeByRows } from './rows.ts'
import { printsSettings, SETTINGS } from './settings.ts'
import type { Shell } from './shell.ts'
import { judgeByVerbs, judgeTasks } from './verbs.ts'
import { WRAPPERS } from './wrappers.ts'

const JUDGES = new Map([
  ...BUILTINS,
  ...DATABASE_CLIENTS,
  ...FILE_PROGRAMS,
  ...GIT,
  ...INTERPRETERS,
  ...MACHINE_PROGRAMS,
  ...REMOTE_CLIENTS,
  ...WRAPPERS,
])

/** Judges a program by all that knows it, and returns what it is known to print. */
export function judgeProgram(
  argv: readonly string[],
  input: string | undefined,
  shell: Shell,
): string {
  const [path = '', ...args] = argv
  const program = programOf(path)
  const isPattern = /[*?]|\[.+/.test(program) && !isOwnScript(path, shell)
  if (program.includes(UNKNOWN) || isPattern) {
    shell.report('unresolved_command', program.includes(UNKNOWN) ? 'program' : 'pattern')
    return UNKNOWN
  }
  if (path.includes('/')) runFile(path, shell)
  const command = { program, args, input }
  const judge = JUDGES.get(program)
  const hasMatched = judgeByRows(command, shell)
  const isTool = PLATFORMS.has(program) || hasRows(program)
  const isUnknown = !(judge || isTool || TAKE_FREE_TEXT.has(program) || program[0] === '-')
  if (isUnknown || PLATFORMS.has(program)) judgeByVerbs(command, shell)
  if (TASK_RUNNERS.has(program) && !hasMatched) judgeTasks(command, shell)
  const mayCarry = isUnknown || PLATFORMS.has(program) || MAY_CARRY.has(program)
  if (mayCarry && !isRehearsal(command, readOptions(args))) {
    judgeCarriedCommand(command, isKnownProgram, shell)
    judgeCarriedSql(command, shell)
  }
  const output = judge?.(command, shell)
  return printsSettings(command, isTool) ? SETTINGS : (output ?? UNKNOWN)
}

export function isKnownProgram(path: string): boolean {
  const program = programOf(path)
  return JUDGES.has(program) || PLATFORMS.has(program) || hasRows(program)
}

/** `tests/*.sh` can only match scripts of the project, where `/bin/r?` matches rm. */
function isOwnScript(path: string, shell: Shell): boolean {
  const located = locate(path, shell)
  return (
    path.includes('/') &&
    !located.includes(UNKNOWN) &&
    (/\.(sh|py)$/.test(located) || !/^[/~]|^\.\.|bin\//.test(located))
  )
}

function programOf(path: string): string {
  return path
    .slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
    .toLowerCase()
    .replace(/\.(exe|cmd|bat|com)$|@[^@]*$/, '')
    .replace(/^(python|pypy|pip|ruby|perl|php|node)[\d.]+$/, '$1')
    .replace(/^(mkfs|newfs)[._].*/, '$1')
}
