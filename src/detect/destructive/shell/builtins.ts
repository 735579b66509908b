import { MANY, UNKNOWN } from '../losses.ts'
import { locate } from './files.ts'
import { has, readOptions } from './options.ts'
import { byProgram, type Judge } from './shell.ts'

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\' }

/** A character spelt by its number could be anything. */
function decode(text: string): string {
  return text.replace(/\\([nt\\]|[xuU\d])/g, (_, char: string) => ESCAPES[char] ?? UNKNOWN)
}

const echo: Judge = ({ args }) => {
  const start = args.findIndex((arg) => !/^-[neE]+$/.test(arg))
  return start === -1 ? '' : `${decode(args.slice(start).join(' '))}\n`
}

const printf: Judge = ({ args }, shell) => {
  if (args[0] === '-v') {
    shell.scope.set(args[1] ?? '', UNKNOWN)
    return ''
  }
  const [format = '', ...values] = args[0] === '--' ? args.slice(1) : args
  let output = ''
  let used = 0
  do {
    shell.spend(format.length)
    output += format.replace(/%[-\d.]{0,9}[a-z]/g, () => values[used++] ?? '')
  } while (used > 0 && used < values.length)
  return decode(output)
}

const cat: Judge = ({ args, input }, shell) => {
  const { operands } = readOptions(args)
  if (operands.length === 0) return input
  const contents = (path: string) => {
    if (path === '/dev/null') return ''
    const text = (path === '-' ? input : shell.files.get(locate(path, shell))) ?? UNKNOWN
    shell.spend(text.length)
    return text
  }
  return operands.map(contents).join('')
}

/** With `-l` it prints some of the files that it was given. */
const grep: Judge = ({ args }) => {
  const options = readOptions(args)
  const paths = options.operands.slice(1)
  if (!has(options, '-l', '-L') || has(options, '-e', '-f') || paths.length === 0) return undefined
  return paths.map((path) => (has(options, '-r', '-R') ? `${path}/*\n` : `${path}\n`)).join('')
}

const cd: Judge = ({ program, args }, shell) => {
  const [target = program === 'cd' ? '~' : '-'] = readOptions(args).operands
  shell.scope.set('PWD', target === '-' ? UNKNOWN : locate(target, shell))
  return ''
}

const forget: Judge = ({ args }, { scope }) => {
  for (const name of args) scope.set(name, UNKNOWN)
  return ''
}

/** In a loop over a pipe, the variable stands for every line. */
const read: Judge = ({ args, input }, { scope }) => {
  const names = args.filter((arg) => /^\w+$/.test(arg))
  const line = input?.trim().replaceAll(UNKNOWN, MANY)
  const isExact = names.length === 1 && !line?.includes('\n')
  for (const name of names)
    scope.set(name, line === undefined ? UNKNOWN : (isExact && line) || MANY)
  return ''
}

const mktemp: Judge = ({ args }) =>
  has(readOptions(args), '-p', '--tmpdir') ? `${UNKNOWN}/tmp.1` : '/tmp/tmp.1'

const versionManager: Judge = ({ args, input }, shell) => {
  if (args[0] === 'exec') return shell.run(args.slice(1), input)
  return args[0] === 'which' ? args[1] : undefined
}

export const BUILTINS = byProgram<Judge>({
  echo,
  printf,
  cat,
  grep,
  'cd pushd popd': cd,
  read,
  'unset mapfile readarray getopts': forget,
  shift: (_, { scope }) => {
    for (const name of '@123456789') scope.set(name, UNKNOWN)
    return ''
  },
  pwd: (_, { scope }) => scope.get('PWD'),
  mktemp,
  'which realpath readlink': ({ args }) => args.at(-1),
  ': true false': () => '',
  'pyenv rbenv nodenv': versionManager,
  trap: ({ args }, shell) =>
    shell.scope.isolated(() => shell.script(readOptions(args).operands[0] ?? '')),
  alias: ({ args }, shell) => {
    for (const arg of args) shell.scope.isolated(() => shell.script(arg.replace(/^[^=]*=?/, '')))
    return ''
  },
  eval: ({ args, input }, shell) => shell.script(args.join(' '), input),
})
