import { UNKNOWN } from '../losses.ts'
import { PLATFORMS } from '../tables/platforms.ts'
import { BUILTINS } from './builtins.ts'
import { DATABASE_CLIENTS } from './databases.ts'
import { FILE_PROGRAMS, locate } from './files.ts'
import { GIT } from './git.ts'
import { INTERPRETERS, runFile } from './interpreters.ts'
import { MACHINE_PROGRAMS } from './machine.ts'
import { hasRows, judgeByRows } from './rows.ts'
import type { Shell } from './shell.ts'
import { judgeByVerbs, REMOTE_CLIENTS } from './verbs.ts'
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

/** With these arguments a known tool prints the script that its manual tells users to `source`. */
const COMPLETION = /^completions?( (-s|--shell))?( (bash|zsh|fish))?$/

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
  judgeByRows(command, shell)
  if (PLATFORMS.has(program) || !(judge || hasRows(program))) judgeByVerbs(command, shell)
  const isTool = PLATFORMS.has(program) || hasRows(program)
  return judge?.(command, shell) ?? (isTool && COMPLETION.test(args.join(' ')) ? '' : UNKNOWN)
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
