import { buffer } from 'node:stream/consumers'
import { type Command, Option } from 'commander'
import { scanValue } from '../../detect/injection/scan.ts'
import { scanCall } from '../../kernel/scan.ts'
import { loadPolicy } from '../../policy/compile.ts'
import { callSchema } from '../../protocol/call.ts'
import { limitExceeded } from '../../protocol/errors.ts'
import { SCOPES, type Scope } from '../../protocol/fields.ts'
import { parseJson } from '../../protocol/json.ts'
import { LIMITS } from '../../protocol/limits.ts'
import { parseInput } from '../../protocol/parse.ts'
import { DEFAULT_POLICY_TEXT, TEXT_KINDS } from '../../protocol/scan.ts'
import { decodeText } from '../../protocol/text.ts'
import { requirePolicy } from '../authoring/find-policy.ts'
import { answerNo, Failure } from '../failure.ts'
import {
  examples,
  JSON_OPTION,
  paint,
  paintDecision,
  print,
  printJson,
  visible,
} from '../output.ts'
import { nameOf, readBytes, STDIN } from '../traces/file.ts'

interface Options {
  text?: string
  kind: (typeof TEXT_KINDS)[number]
  shell?: string
  sql?: string
  call?: string
  policy?: string
  scope: Scope
  json?: boolean
}

const EXCERPT_LENGTH = 160

export function registerScan(program: Command): void {
  const subject = (flags: string, description: string) => {
    const option = new Option(flags, description)
    return option.conflicts(
      ['text', 'shell', 'sql', 'call'].filter((name) => name !== option.name()),
    )
  }
  program
    .command('scan')
    .summary('look for injections in text, or for harm in a call')
    .description(
      'Run the stateless detectors here, with no guard. Nothing that is scanned is run. ' +
        'Exits 1 if a text is flagged or a call would be refused.',
    )
    .argument('[file...]', 'texts to scan (default: standard input)')
    .addOption(subject('--text <text>', 'a text to scan'))
    .addOption(subject('--shell <command>', 'a shell command to judge'))
    .addOption(subject('--sql <statement>', 'SQL to judge'))
    .addOption(subject('--call <json>', 'a call to judge'))
    .addOption(new Option('--kind <kind>', 'what a text is').choices(TEXT_KINDS).default('result'))
    .option('-p, --policy <policy>', 'judge a call under this file or shipped name')
    .addOption(new Option('--scope <scope>', "the call's scope").choices(SCOPES).default('sandbox'))
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples({
        'kedge scan mail.txt page.html': 'before an agent reads them',
        "kedge scan --shell 'git push --force'": 'what would be lost',
        'kedge scan -p cloud-ops --call \'{"tool": "iam.CreateUser"}\'': 'under a policy',
      }),
    )
    .action(async (files: string[], options: Options) => {
      const call = callOf(options)
      if (files.length > 0 && (call !== undefined || options.text !== undefined)) {
        throw new Failure(
          'usage',
          'Give files or one of --text, --shell, --sql and --call, not both.',
        )
      }
      await (call === undefined ? scanTexts(files, options) : judge(call, options))
    })
}

function callOf({ shell, sql, call }: Options): unknown {
  if (shell !== undefined) return { tool: 'bash', args: { command: shell } }
  if (sql !== undefined) return { tool: 'sql', args: { sql } }
  return call === undefined ? undefined : parseJson(call)
}

async function judge(posted: unknown, options: Options): Promise<void> {
  const policy = options.policy
    ? await requirePolicy(options.policy, options)
    : loadPolicy(DEFAULT_POLICY_TEXT).policy
  const verdict = scanCall(policy, { call: parseInput(callSchema, posted), scope: options.scope })
  if (!verdict.allowed) answerNo()
  if (options.json) return printJson({ ok: verdict.allowed, ...verdict })
  const reasons = verdict.findings.map(
    ({ source, code, message }) =>
      `  ${paint.dim(visible(`${source}/${code}`))}  ${visible(message)}`,
  )
  print(paintDecision(verdict.decision), ...reasons)
}

async function scanTexts(files: string[], options: Options): Promise<void> {
  const texts = options.text === undefined ? [] : [{ name: 'The text', text: options.text }]
  for (const file of texts.length + files.length === 0 ? [STDIN] : files) {
    texts.push({ name: nameOf(file), text: decodeText(await buffer(withinLimit(file))) })
  }
  const scans = texts.map((one) => ({ ...one, injection: scanValue(one.text, options.kind) }))
  const ok = !scans.some(({ injection }) => injection.flagged)
  if (!ok) answerNo()
  if (options.json) {
    return printJson({ ok, scans: scans.map(({ name, injection }) => ({ name, injection })) })
  }
  for (const { name, text, injection } of scans) {
    const { flagged, score, classes, spans } = injection
    const outcome = flagged ? paint.red('flagged') : paint.green('not flagged')
    print(
      `${paint.bold(visible(name))} is ${outcome} (${[`score ${score}`, ...classes].join(', ')})`,
    )
    for (const { start, end } of flagged ? spans : []) {
      const line = text.slice(0, start).split('\n').length
      const excerpt = text.slice(start, Math.min(end, start + EXCERPT_LENGTH)).replace(/\s+/g, ' ')
      print(`  line ${line}: ${visible(excerpt)}${end - start > EXCERPT_LENGTH ? '…' : ''}`)
    }
  }
}

async function* withinLimit(file: string): AsyncGenerator<Buffer> {
  let length = 0
  for await (const chunk of readBytes(file)) {
    length += chunk.length
    if (length > LIMITS.report_body_bytes) {
      throw limitExceeded('report_body_bytes', nameOf(file), 'Scan it in parts.')
    }
    yield chunk
  }
}
