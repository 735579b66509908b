import { SECRET_STEM, secretKind } from './secret-names.ts'
import { findShapes, type Shape, type Span } from './spans.ts'

/** Keys that say what they are by how they start. */
const PROVIDER_KEYS = [
  /kedge_(?=[\w-]{0,64}[A-Z\d])[\w-]{20,}/,
  /sk-(?=[\w-]{0,64}[A-Z\d])[\w-]{20,}/, // OpenAI, Anthropic
  /(?:[sr]k_(?:live|test)|whsec)_[\w+/=]{8,}/, // Stripe
  /(?:AKIA|ASIA)[A-Z\d]{16}\b/, // AWS
  /(?:gh[pousr]|github_pat)_\w{20,}/,
  /gl(?:pat|rt|dt)-[\w.-]{20,}/, // GitLab
  /(?:xox[a-z]|xapp)-[\w-]{10,}/, // Slack
  /(?:AIza|ya29\.|GOCSPX-)[\w-]{20,}/, // Google
  /(?:npm|hf|gsk|r8|dop_v1|shpat|lin_api|ntn|sbp)_[A-Za-z\d]{30,}/,
  /(?:pypi-Ag|xai-|hvs\.|dckr_pat_|AGE-SECRET-KEY-)[\w-]{24,}/,
  /SG\.[\w-]{16,32}\.[\w-]{16,}/, // SendGrid
]

/** Not in the middle of a word, though an escape such as `\n` or `%20` may come just before. */
const START = /(?:(?<![A-Za-z\d])|(?<=\\[nrt]|%[\dA-Fa-f]{2}))/.source

/** A quoted or a bare argument of a command. */
const ARGUMENT = /"[^"\n]+"|'[^'\n]+'|[^\s"'$-]\S*/.source

// Each pattern is bounded, or takes in all that it reads, and so is linear.
const SHAPES: Shape[] = [
  {
    kind: 'private_key',
    // A block that was cut short is masked to the end of the text.
    pattern:
      /-----BEGIN[A-Z\d ]{0,32} PRIVATE KEY[A-Z ]{0,8}-----.*?(?:-----END[A-Z\d ]{0,56}-----|$)/gs,
  },
  {
    kind: 'jwt',
    pattern: /(?:(?<![\w-])|(?<=\\[nrt]|%[\dA-Fa-f]{2}))eyJ[\w-]{8,}\.[\w-]{2,}(?:\.[\w-]*){0,3}/g,
  },
  {
    kind: 'key',
    pattern: new RegExp(`${START}(?:${PROVIDER_KEYS.map(({ source }) => source).join('|')})`, 'g'),
  },
  // The look-aheads tell a credential from the next word of a sentence.
  {
    kind: 'token',
    pattern: /\b(?:[Bb]earer|BEARER)(?: {1,8}|%20)(?=.[a-z]*[A-Z\d_]|[a-z]{20})([\w.~+/=-]{6,})/g,
  },
  {
    kind: 'password',
    pattern: /\bBasic (?=[A-Za-z]{1,64}[\d+=]|(?:[a-z]{0,3}[A-Z]){4})((?:[\w+/]{4}){2,}[\w+/=]*)/g,
  },
  { kind: 'password', pattern: /:\\?\/\\?\/[^\s/:"]*:(?!\d+[/?#])([^\s/"]+|[^\s@"]{1,64})(?=@)/g },
  { kind: 'token', pattern: /:\/\/([\w-]{20,})(?=@|:x-oauth-basic@|:@)/g },
  {
    kind: 'secret',
    pattern: /[?&;](?:key|sig|(?:x-amz-|x-goog-)?signature|code(?==[^\s&]{16}))=([\w.~%+/=-]+)/gi,
  },
  {
    kind: 'token',
    pattern: /(?:hooks\.slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/([\w/-]+)/g,
  },
  {
    kind: 'password',
    pattern:
      /(?<!\S)(?:-u ?|--(?:proxy-)?user[ =])["']?[\w.@-]{0,64}:(?!\d+\s|\/\/)([^\s"'$][^\s"']*)/g,
  },
  {
    kind: 'password',
    pattern: new RegExp(
      `\\b(?:(?:mysql|mariadb)\\w{0,8} (?:[^\\n;|&]{0,200}? )?-p|(?:sshpass|mongosh|login) (?:[^\\n;|&]{0,200}? )?-p ?|redis-cli (?:[^\\n;|&]{0,200}? )?-a )(${ARGUMENT})`,
      'g',
    ),
  },
  { kind: 'password', pattern: /\b(?:identified by|password(?: is)?) ('[^'\n]+'|"[^"\n]+")/gi },
  { kind: 'password', pattern: /\bpassword is (?=[a-z]{0,32}[\d!@#$%])(\S+)/gi },
]

/** What may stand between the name of a secret and its value. */
const LINKS = [
  // A pair, as in `"name": "DB_PASSWORD", "value": "x"`.
  /\\*["']?[\s,]{1,40}\\*["']?\w{0,16}[Vv]alue\\*["']? ?[:=] */,
  // An assignment, a header, or a member of JSON or YAML.
  /(?:\\*["']\]?)?[ \t]*(?:=>|:=|=(?!=)|:(?![:/])|%3[AD])[ \t]*/,
  // An element of XML.
  /(?<=<[\w.-]{1,64})>/,
  // A flag with its argument, in a command or in a list of arguments.
  /(?<=(?:--|\s-|\bset )[\w.-]{1,64})(?:[ \t]+|\\*["'], ?)(?!\\*["']?-)/,
]
const NAMED = new RegExp(
  `(?<![\\w.-])([\\w.-]+)(?:${LINKS.map(({ source }) => source).join('|')})`,
  'g',
)

/** Nothing to hide: a variable, a switch, or a mask. */
const NO_SECRET = /\$[({]|\$[A-Z_]+\b|(?:true|false|null|None)(?![^\s,;}])|\[redacted:/y
const OPENING_QUOTE = /\\*["'`]/y

// A bare value ends where the next command or parameter starts, which the trace has to keep.
const WORD =
  /(?:(?:Bearer|Basic|Token) +)?(?:[^\s"'&;,<]|[&;,](?![\s&]|[\w.-]{1,64}=|$)|<(?!\/))*/iy
const LINE = /(?:[^\r\n"';&|]|[;&|](?![\s&|])|; (?=[\w.-]{1,64}=))*/y
const LIST = /\[[^\]\n]{0,4096}\]/y
const YAML_KEY = /(?<=(?:^|\n)[ \t-]{0,32})[\w.-]+: /y

/** The secrets in a text, known by their shape or by the name in front of them. */
export function findSecrets(text: string): Span[] {
  return [...findShapes(text, SHAPES), ...(SECRET_STEM.test(text) ? findNamed(text) : [])]
}

function findNamed(text: string): Span[] {
  const spans: Span[] = []
  NAMED.lastIndex = 0
  for (let match = NAMED.exec(text); match; match = NAMED.exec(text)) {
    const kind = secretKind(match[1] ?? '')
    if (!kind) continue
    const isHeader = kind === 'cookie' || kind === 'authorization'
    const fillsLine = (isHeader && match[0].includes(':')) || matchAt(YAML_KEY, text, match.index)
    const { start, end } = valueAt(text, NAMED.lastIndex, fillsLine ? LINE : WORD)
    if (end === start) continue
    spans.push({ start, end, kind })
    NAMED.lastIndex = end
  }
  return spans
}

function valueAt(text: string, at: number, bare: RegExp): { start: number; end: number } {
  const quote = matchAt(OPENING_QUOTE, text, at)
  const start = at + quote.length
  if (matchAt(NO_SECRET, text, start)) return { start, end: start }
  if (quote) return { start, end: closingQuote(text, start, quote) }
  return { start, end: start + (matchAt(LIST, text, at) || matchAt(bare, text, at)).length }
}

/** In JSON inside a string a quote comes with backslashes, and the closing one has as many. */
function closingQuote(text: string, start: number, quote: string): number {
  let backslashes = 0
  for (let index = start; index < text.length; index++) {
    const char = text[index]
    if (char === '\n') return index
    const closes = char === quote.at(-1) && backslashes % (2 * quote.length) === quote.length - 1
    if (closes) return index + 1 - quote.length
    backslashes = char === '\\' ? backslashes + 1 : 0
  }
  return text.length
}

function matchAt(sticky: RegExp, text: string, index: number): string {
  sticky.lastIndex = index
  return sticky.exec(text)?.[0] ?? ''
}
