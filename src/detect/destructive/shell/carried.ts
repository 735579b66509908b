import { setOf, UNKNOWN } from '../losses.ts'
import { wordsOf } from '../operations.ts'
import { isPlainlySql, judgeSql } from '../sql/statements.ts'
import type { Command, Shell } from './shell.ts'

/** Programs that are there to run others, with too many forms to list. */
const CARRIERS = setOf(`tmux screen pdsh pssh parallel-ssh clush concurrently nodemon entr watchexec
  hyperfine sail lando ddev nix minikube k3s k0s microk8s`)
/** In any other program, a command may follow one of these. */
const RUNS =
  /^(--|exec|run|ssh|shell|cmd\.run|(run|send|execute)-command|--(command|cmd|exec|scripts?))$/
const PROSE_OPTIONS = /^(-[mb]|--(message|body|title|description|comment|reason|notes))$/
const QUERIES = setOf('sql psql mysql db d1 dbshell database query execute')

/**
 * Judges a command among the arguments of a program whose grammar we do not know, as in
 * `multipass exec vm -- rm -rf /srv`. It starts at a program that we do know.
 */
export function judgeCarriedCommand(
  { program, args, input }: Command,
  isKnownProgram: (name: string) => boolean,
  shell: Shell,
): void {
  const marker = CARRIERS.has(program) ? 0 : args.findIndex((arg) => RUNS.test(arg))
  if (marker === -1) return
  // Before a `--` may stand a host or a service that is named like a program. A carrier has none.
  const start = CARRIERS.has(program) ? 0 : Math.max(marker, args.indexOf('--'))
  shell.guess(() => {
    if (!CARRIERS.has(program)) shell.scope.set('PWD', UNKNOWN)
    for (let at = marker; at < args.length; at++) {
      const arg = args[at] ?? ''
      if (PROSE_OPTIONS.test(args[at - 1] ?? '')) continue
      if (/\s/.test(arg)) {
        const lines = linesOf(arg).filter((line) => isKnownProgram(line.split(/\s/, 1)[0] ?? ''))
        for (const line of lines) shell.script(line, input)
      } else if (at >= start && /\w/.test(arg) && isKnownProgram(arg) && !RUNS.test(arg)) {
        shell.run([arg, ...args.slice(args[at + 1] === '--' ? at + 2 : at + 1)], input)
        return
      }
    }
  })
}

/** An argument is one command line, or a list of them as in `commands=["a b", "c d"]`. */
function linesOf(arg: string): string[] {
  const isList = /^(\w+=)?[[{]/.test(arg)
  return isList ? arg.split('"').filter((_, at) => at % 2 === 1) : [arg]
}

/** Judges the SQL that is handed to a program whose name or subcommands speak of a database. */
export function judgeCarriedSql({ program, args, input = '' }: Command, shell: Shell): void {
  const names = [program, ...args].filter((arg) => /^[\w:-]{2,40}$/.test(arg))
  if (!names.some((name) => wordsOf(name).some((word) => QUERIES.has(word)))) return
  for (const text of [...args.map((arg) => arg.replace(/^--[\w-]+=/, '')), input]) {
    if (isPlainlySql(text)) judgeSql(text, shell.report)
  }
}
