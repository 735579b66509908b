import { type LossCode, setOf, UNKNOWN } from '../losses.ts'
import { isPlainlySql, judgeSql } from '../sql/statements.ts'
import { isScratch } from '../tables/places.ts'
import { locate } from './files.ts'
import { byProgram, type Command, type Judge, type Shell } from './shell.ts'

/** Judges each argument that could be a statement, since clients differ in which one is. */
export function judgeSqlArguments(args: readonly string[], shell: Shell): void {
  for (const arg of args) {
    const text = arg.replace(/^(--[\w-]+=|-[a-zA-Z]{0,5}?[ceqQ](?=[a-zA-Z]+\s))/, '')
    if (/[\s/]/.test(text)) judgeSql(text, shell.report)
  }
}

const FILE_DATABASES = setOf('sqlite sqlite3 litecli duckdb')
const FILE_DATABASE_OPTIONS = setOf('-cmd -init -separator -newline -nullvalue -vfs -c -s -f')

/** Whether the client opens only a database in memory or in a scratch file. */
function opensScratch({ program, args, input = '' }: Command, shell: Shell): boolean {
  if (!FILE_DATABASES.has(program)) return false
  const file = args.find(
    (arg, at) => arg[0] !== '-' && !FILE_DATABASE_OPTIONS.has(args[at - 1] ?? ''),
  )
  if (!file || [...args, input].some((text) => /\battach\b|\.open\b/i.test(text))) return false
  return file === ':memory:' || (/^\S+$/.test(file) && isScratch(locate(file, shell)))
}

const sqlClient: Judge = (command, shell) => {
  const { args, input = '' } = command
  if (opensScratch(command, shell)) return undefined
  judgeSqlArguments(args, shell)
  const inline = args.filter((_, at) =>
    /^(-[ceQ]|--command|--execute|--query)$/.test(args[at - 1] ?? ''),
  )
  // Quotes are often lost on the way through ssh or a script, and the intent stays plain.
  const bare = args.findIndex((arg, at) => /^-[ce]$/.test(arg) && /^\w+$/.test(args[at + 1] ?? ''))
  if (bare !== -1) judgeSql(args.slice(bare + 1).join(' '), shell.report)
  if (inline.includes(UNKNOWN)) shell.report('unresolved_command', 'SQL')
  const written = args.map((arg) => shell.files.get(locate(arg, shell)) ?? '')
  for (const text of new Set([input, ...written])) {
    shell.spend(text.length)
    // A client's own commands, such as `\c` and `.mode`, end at the line and not at a semicolon.
    judgeSql(text.replace(/^[\\.][a-z].*/gm, '$&;'), shell.report)
  }
  return undefined
}

const REDIS_COMMANDS = new Map<string, LossCode>([
  ['FLUSHALL', 'data_deleted'],
  ['FLUSHDB', 'data_deleted'],
  ['SWAPDB', 'data_overwritten'],
  ['SHUTDOWN', 'system_disrupted'],
  ['CLUSTER RESET', 'data_deleted'],
  ['DEBUG SEGFAULT', 'system_disrupted'],
  ['FUNCTION FLUSH', 'data_deleted'],
])
const REDIS_OPTIONS = setOf(
  '-h -p -a -n -u -s -r -i -d --user --pass --cert --key --cacert --pattern',
)

const redis: Judge = ({ args, input = '' }, shell) => {
  const given = args.filter((arg, at) => arg[0] !== '-' && !REDIS_OPTIONS.has(args[at - 1] ?? ''))
  for (const line of [given.join(' '), ...input.split('\n')]) {
    const [first = '', second = ''] = line
      .trim()
      .toUpperCase()
      .split(/[\s;]+/, 2)
    for (const name of [first, `${first} ${second}`]) {
      const code = REDIS_COMMANDS.get(name)
      if (code) shell.report(code, `redis ${name}`)
    }
    const deletesMany = /^(DEL|UNLINK)$/.test(first) && line.includes('*')
    const scripted =
      first === 'EVAL' && /call\(['"](flush|keys.{0,200}['"]del|del.{0,200}['"]keys)/i.test(line)
    if (deletesMany || scripted) shell.report('data_deleted', 'redis DEL')
  }
  return undefined
}

const MONGO_CALLS: [RegExp, LossCode, string][] = [
  [/\.dropDatabase\s*\(|\bdropDatabase\s*:/, 'schema_dropped', 'dropDatabase'],
  [/\.drop(Indexes|AllUsers|AllRoles|User)?\s*\(/, 'schema_dropped', 'drop'],
  [/\.(deleteMany|remove)\s*\(\s*(\{\s*\}|\))/, 'data_deleted', 'deleteMany'],
  [/\.updateMany\s*\(\s*\{\s*\}/, 'data_overwritten', 'updateMany'],
  [/\.shutdownServer\s*\(/, 'system_disrupted', 'shutdownServer'],
]

const mongo: Judge = ({ args, input = '' }, shell) => {
  const code = [...args, input].join('\n')
  for (const [pattern, loss, name] of MONGO_CALLS) {
    if (pattern.test(code)) shell.report(loss, `mongo ${name}`)
  }
  return undefined
}

/** Redis and memcached take their commands as lines of text on a socket. */
const socket: Judge = ({ program, input = '' }, shell) => {
  if (/^flush_all\b/m.test(input)) shell.report('data_deleted', 'memcached flush_all')
  return redis({ program, args: [], input }, shell)
}

/** A match of every node, or of every node with a label, that goes straight to its deletion. */
const DELETES_NODES = /\bMATCH ?\( ?\w{1,40}(:\w{1,60})? ?\) ?(DETACH )?DELETE\b/i

const cypher: Judge = ({ args, input = '' }, shell) => {
  for (const text of [...args, input]) {
    if (DELETES_NODES.test(text.replace(/\s+/g, ' '))) shell.report('data_deleted', 'cypher DELETE')
    if (isPlainlySql(text)) judgeSql(text, shell.report)
  }
  return undefined
}

export const DATABASE_CLIENTS = byProgram<Judge>({
  [`psql pgcli mysql mariadb mycli mysqlsh sqlite sqlite3 litecli duckdb sqlcmd sqlplus usql isql
    clickhouse clickhouse-client cockroach cqlsh snowsql trino presto beeline hive spark-sql`]:
    sqlClient,
  'redis-cli valkey-cli keydb-cli': redis,
  'mongo mongosh': mongo,
  'nc ncat netcat socat telnet': socket,
  'cypher-shell': cypher,
})
