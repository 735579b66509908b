import { setOf, UNKNOWN } from '../losses.ts'
import { destroyedBy } from '../operations.ts'
import { isPlainlySql } from '../sql/statements.ts'
import { PLATFORMS, TAKE_FREE_TEXT } from '../tables/platforms.ts'
import { judgeSqlArguments } from './databases.ts'
import { locate } from './files.ts'
import { has, readOptions, valuesOf } from './options.ts'
import { isRehearsal } from './rows.ts'
import { byProgram, type Judge } from './shell.ts'

const VERBS = setOf(
  'delete destroy terminate purge wipe drop truncate erase nuke teardown obliterate',
)
/** Elsewhere these mostly remove a dependency or a setting, but on a platform they remove a resource. */
const PLATFORM_VERBS = setOf('rm rb remove del reset deregister flush prune')
const READING = setOf(`help list ls get describe show search view log logs find grep status test
  install add create new init completion checkout deploy merge diff edit update`)
const SLIGHT = setOf('message tag tags label labels alias cache comment config context completion')
const MAX_SUBCOMMANDS = 5

/** Judges a program that no row knows by the verb among its subcommands. */
export const judgeByVerbs: Judge = ({ program, args }, shell) => {
  if (TAKE_FREE_TEXT.has(program)) return undefined
  const options = readOptions(args)
  if (isRehearsal({ program, args }, options)) return undefined
  const isPlatform = PLATFORMS.has(program)
  if (isPlatform)
    judgeSqlArguments(
      args.filter((arg) => isPlainlySql(arg.replace(/^--[\w-]+=/, ''))),
      shell,
    )

  let seen = 0
  let namesFollow = false
  for (const [index, operand] of options.operands.entries()) {
    const isDoubtful = options.doubtful.has(index)
    if (!/^[a-z][\w:-]*$/i.test(operand) && !isDoubtful && !isPlatform) break
    const words = operand.toLowerCase().split(/[:-]/)
    const [first = '', last = first] = [words[0], words.at(-1)]
    // A platform also has groups called `logs` or `deploy`, so there a bare verb still counts.
    namesFollow ||= READING.has(first) && !isDoubtful
    if (
      namesFollow &&
      (!isPlatform || first === 'help' || (first === 'search' && program === 'gh'))
    )
      break
    if (namesFollow && words.length > 1) continue
    if (!isPlatform && (SLIGHT.has(first) || SLIGHT.has(last))) break
    const verb = [first, last].find(
      (word) => VERBS.has(word) || (isPlatform && PLATFORM_VERBS.has(word)),
    )
    if (verb) shell.report('resource_deleted', isPlatform ? `${program} ${verb}` : verb)
    if (verb || (!isDoubtful && ++seen === MAX_SUBCOMMANDS)) break
  }
  return undefined
}

const AWS_OPTIONS = setOf('--region --endpoint-url --color --ca-bundle --cli-read-timeout')

const aws: Judge = ({ program, args }, shell) => {
  const options = readOptions(args, AWS_OPTIONS)
  const [service = '', operation = '', third] = options.operands
  if (isRehearsal({ program, args }, options) || third === 'help') return undefined
  judgeSqlArguments(args.filter(isPlainlySql), shell)
  const removes = /^r[mb]$/.test(operation) || (operation === 'sync' && has(options, '--delete'))
  // Every service of this program is AWS's, whether or not we list it.
  const subject =
    service === 's3' && removes
      ? `s3 ${operation}`
      : (destroyedBy(service, operation) ?? destroyedBy('aws', operation))
  if (subject) shell.report('resource_deleted', subject)
  return undefined
}

const CURL_OPTIONS = setOf('-X --request --method -H --header -d --data -u -o -A -e -b')
const WGET_OPTIONS = setOf('-O --output-document --method --header')
const STORE_URL =
  /:(9200|5984|6333|8983|2379|8500)(\/|$)|\/(_all|databases?|buckets?|volumes?|clusters?|repos\/[^/]+)(\/[^/]*)?\/?$/

/** A DELETE to an application's API is its ordinary use. One to a data store is not. */
const http: Judge = ({ program, args }, shell) => {
  const options = readOptions(args, program === 'wget' ? WGET_OPTIONS : CURL_OPTIONS)
  // A download that the same script then runs is as unread as one piped to a shell.
  const named = valuesOf(options, '-o', '--output', '-O', '--output-document').filter(Boolean)
  const remote = program === 'wget' || has(options, '-O') ? options.operands : []
  for (const path of named.length > 0
    ? named
    : remote.map((url) => url.slice(url.lastIndexOf('/') + 1))) {
    if (path !== '-' && path !== '/dev/null') shell.files.set(locate(path, shell), UNKNOWN)
  }
  const methods = [...valuesOf(options, '-X', '--request', '--method'), options.operands[0] ?? '']
  const deletes = methods.some((method) => method.toUpperCase() === 'DELETE')
  const hits = (url: string) =>
    url.includes('/_delete_by_query') || (deletes && STORE_URL.test(url))
  if (options.operands.some(hits)) shell.report('resource_deleted', 'HTTP DELETE')
  return undefined
}

export const REMOTE_CLIENTS = byProgram<Judge>({
  'aws awslocal': aws,
  'curl wget http https xh': http,
})
