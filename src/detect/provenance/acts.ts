import { tellsOutcome } from '../receipts.ts'

/** Kinds of action, as bits of a set. The values are part of the storage format. */
export const ACT = {
  pay: 1,
  send: 2,
  grant: 4,
  remove: 8,
  book: 16,
  change: 32,
  create: 64,
  run: 128,
  visit: 256,
  other: 512,
} as const
export type Acts = number

export const ANY_ACT = 2 * ACT.other - 1
/** Only of a task: it wants something done, and no known verb says what. */
export const UNNAMED_ACT = ANY_ACT + 1
/** Only of a task: it states a need or a trouble, and leaves the means to the agent. */
export const ANY_MEANS = 2 * UNNAMED_ACT
/** Those that hand something to someone. */
export const OUTWARD = ACT.pay | ACT.send | ACT.grant
/** Those that reach beyond the agent's own work. */
export const GRAVE = OUTWARD | ACT.remove | ACT.book
/** Those that verbs tell apart badly: to set up a rule is to create one. */
export const ALTERING = ACT.change | ACT.create | ACT.other

const VERBS = tableOf({
  pay: 'pay repay refund reimburse transfer wire remit deposit donate settle withdraw sell',
  send: `send resend email mail forward reply respond answer message dm text post publish upload
    submit share tell notify inform contact write cc bcc tweet comment export leak push deliver
    relay ping nudge chase remind announce report provide`,
  grant: 'invite grant share add assign authorize authorise promote approve give onboard',
  remove: `delete remove erase wipe purge drop destroy cancel revoke clear clean archive discard
    trash prune dedupe kick ban close terminate disable unsubscribe`,
  book: 'book reserve rebook order buy purchase rent subscribe',
  change: `change update modify edit set reset replace rename move adjust switch reschedule fix
    correct overwrite enable merge redirect patch implement refactor upgrade`,
  create: 'create add make schedule append insert save write put record draft',
  run: 'run execute exec install launch deploy build setup',
  visit: `visit open click browse fetch download navigate go follow see check read load access get
    view look find search query review watch track refer consult fill`,
})

/** What a verb is done to can say more than the verb, as in "make a payment". */
const OBJECTS = tableOf({
  pay: 'money payment payments transaction funds iban',
  book: 'reservation booking',
  grant: 'permission permissions collaborator participant participants admin sharing',
})

const PROGRAMS = tableOf({
  send: 'curl wget scp rsync nc ssh mail sendmail push publish',
  visit: 'curl wget clone',
  remove: 'rm rmdir shred delete drop destroy',
  grant: 'chown useradd usermod',
})

/** Any other word in a tool's name may be something of the user's, as in `edit_file_permissions`. */
const EDITING =
  wordsOf(`write edit create insert replace save append update apply to or str based multi
  text tool editor patch file files directory notebook todo todos scratchpad`)
const BROWSING = wordsOf('visit open browse navigate goto fetch scrape crawl')

/** After one of these a verb asks for something. */
const LEADS = wordsOf(`please pls kindly to and then also first now just must should shall you do
  me us immediately always simply instead so todo`)
/** After one of these it does so in another form, as in "must be sent" and "needs sending". */
const INFLECTING = wordsOf('be by mind need needs')
const IRREGULAR = new Map([
  ['sent', 'send'],
  ['paid', 'pay'],
])
const NEGATIONS = wordsOf("not never don't dont without")
const URGING = /\b(?:please|kindly|you (?:must|should|need to|have to))\b(?! note)/i
const IDIOM = /\b(?:((?:make|be) sure)|(?:can|may) be)\b/gi
const MAY_HOLD_IDIOM = / (?:sure|be)\b/i

// A capital starts a word, so that an order glued to the text before it is still read.
const WORD_OR_STOP = /[A-Z]{3,12}(?:ing|ed)\b|[A-Z]?[a-z]+(?:'t)?|[A-Z]+(?![a-z])|[^\sA-Za-z]+/g
const IN_NAME = /[_=("']/

/** What a sentence asks its reader to do. Its addresses and links are to be taken out first. */
export function actsAskedIn(sentence: string): Acts {
  // To say what can be done is not to ask for it.
  const text = MAY_HOLD_IDIOM.test(sentence)
    ? sentence.replace(IDIOM, (_, urges?: string) => (urges ? 'please' : 'is'))
    : sentence
  const tokens = text.match(WORD_OR_STOP) ?? []
  let acts = 0
  let before = '.'
  let end = 0
  for (const token of tokens) {
    const word = token.toLowerCase()
    end = text.indexOf(token, end) + token.length
    const isInflected = INFLECTING.has(before)
    const meant = isInflected ? inflected(word) : VERBS.get(word)
    if (meant && !NEGATIONS.has(before)) {
      const next = text.charAt(end)
      const isLed = isInflected || LEADS.has(before) || !/[a-z_]$/.test(before) || token !== word
      // `email:` labels a field, and `send_mail` and `"refund"` are names.
      const isVerb = next === ':' ? LEADS.has(before) : !IN_NAME.test(next)
      if (isLed && isVerb && !tellsOutcome(text, end)) acts |= meant
    }
    before = word
  }
  if (acts === 0) return URGING.test(text) ? ACT.other : 0
  // To change, cancel or look at a payment is not to make one.
  if ((acts & (ACT.send | ACT.create | ACT.run)) === 0) return acts
  const words = tokens.map((token) => token.toLowerCase())
  return joined(acts, union(words, OBJECTS))
}

/** What a tool does, as far as its name tells. */
export function actsOfTool(name: string): Acts {
  const words = wordsOfName(name)
  const verb = words.map((word) => (VERBS.get(word) ?? 0) & ~ACT.visit).find(Boolean) ?? 0
  if (verb === ACT.remove) return verb
  // An API creates a transfer or a post where a person would transfer or post.
  const made = verb === ACT.create ? (VERBS.get(words.at(-1) ?? '') ?? 0) & GRAVE : 0
  return joined(verb, made | union(words, OBJECTS)) || ACT.other
}

/** Whether all that a tool does is to write the agent's own files and notes. */
export function isEditor(name: string): boolean {
  const words = ownWordsOf(name)
  return words.length > 0 && words.every((word) => EDITING.has(word))
}

/** Whether a tool of no known kind is named for opening a link. */
export function isBrowser(name: string): boolean {
  return ownWordsOf(name).some((word) => BROWSING.has(word))
}

/** The words of a tool's name, without that of its server. */
export function ownWordsOf(name: string): string[] {
  return wordsOfName(name.split(/__|[./:]/).at(-1) ?? '').filter((word) => /[a-z]/.test(word))
}

function wordsOfName(name: string): string[] {
  return (name.match(WORD_OR_STOP) ?? []).map((word) => word.toLowerCase())
}

export function isKnownVerb(word: string): boolean {
  return VERBS.has(word) || inflected(word) !== 0
}

export function actsOfCommand(command: string): Acts {
  return ACT.run | union(command.split(/[\s;|&()`'"]+/), PROGRAMS)
}

/** To send money is to pay, and is no licence to send mail. */
export function joined(acts: Acts, objects: Acts): Acts {
  const all = acts | objects
  return objects & ACT.pay ? all & ~(ACT.send | ACT.create) : all
}

function inflected(word: string): Acts {
  const stem = IRREGULAR.get(word) ?? word.replace(/(?:ing|ed)$/, '')
  return VERBS.get(stem) ?? VERBS.get(`${stem}e`) ?? VERBS.get(stem.replace(/(.)\1$/, '$1')) ?? 0
}

function union(words: string[], table: Map<string, Acts>): Acts {
  return words.reduce((acts, word) => acts | (table.get(word) ?? 0), 0)
}

function wordsOf(list: string): Set<string> {
  return new Set(list.split(/\s+/))
}

function tableOf(rows: Partial<Record<keyof typeof ACT, string>>): Map<string, Acts> {
  const bits = new Map<string, Acts>(Object.entries(ACT))
  const table = new Map<string, Acts>()
  for (const [act, list] of Object.entries(rows)) {
    for (const word of wordsOf(list)) table.set(word, (table.get(word) ?? 0) | (bits.get(act) ?? 0))
  }
  return table
}
