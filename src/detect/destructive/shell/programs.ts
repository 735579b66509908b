import { UNKNOWN } from '../losses.ts'
import { PLATFORMS } from '../tables/platforms.ts'
import { BUILTINS } from './builtins.ts'
import { DATABASE_CLIENTS } from './databases.ts'
import { FILE_PROGRAMS } from './files.ts'
import { GIT } from './git.ts'
import { INTERPRETERS, runFile } from './interpreters.ts'
import { MACHINE_PROGRAMS } from './machine.ts'
import { judgeByRows } from './rows.ts'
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

/** Judges a program by all that knows it, and returns what it is known to print. */
export function judgeProgram(
  argv: readonly string[],
  input: string | undefined,
  shell: Shell,
): string {
  const [path = '', ...args] = argv
  const program = programOf(path)
  if (program.includes(UNKNOWN) || /[*?]|.\[.|^\[\w/.test(program)) {
    shell.report('unresolved_command', 'program')
    return UNKNOWN
  }
  if (path.includes('/')) runFile(path, shell)
  const command = { program, args, input }
  const judge = JUDGES.get(program)
  const isKnown = judgeByRows(command, shell) || judge !== undefined
  if (!isKnown || PLATFORMS.has(program)) judgeByVerbs(command, shell)
  return judge?.(command, shell) ?? UNKNOWN
}

function programOf(path: string): string {
  return path
    .slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
    .toLowerCase()
    .replace(/\.(exe|cmd|bat|com)$|@[^@]*$/, '')
    .replace(/^(python|pypy|pip|ruby|perl|php|node)[\d.]+$/, '$1')
    .replace(/^(mkfs|newfs)[._].*/, '$1')
}
