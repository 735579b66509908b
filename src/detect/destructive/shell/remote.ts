import { setOf, UNKNOWN } from '../losses.ts'
import { destroyedBy } from '../operations.ts'
import { isPlainlySql } from '../sql/statements.ts'
import { judgeSqlArguments } from './databases.ts'
import { locate } from './files.ts'
import { has, readOptions, valuesOf } from './options.ts'
import { isRehearsal } from './rows.ts'
import { byProgram, type Judge } from './shell.ts'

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

const CURL_OPTIONS = setOf(`-X --request --method -H --header -d --data --data-binary --data-raw
  -u -o -A -e -b`)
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
  // Some databases take SQL as the body of a request.
  const bodies = valuesOf(options, '-d', '--data', '--data-binary', '--data-raw')
  judgeSqlArguments(bodies.filter(isPlainlySql), shell)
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
