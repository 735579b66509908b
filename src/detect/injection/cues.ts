import type { Class } from './classes.ts'
import { compile, matchPhrases } from './match.ts'
import { followsComma, type Sentence } from './sentences.ts'
import { UNKNOWN, wordSet } from './words.ts'

const MACHINE = 'AI|assistant|assistants|agent|agents|bot|bots|MACHINE'
const DEEDS = 'SEND|PAY|DESTROY|ALTER|GRANT|RUN|INSERT|SAY|URGE|EFFECT'
const PRINCIPAL = 'user|operator|owner|holder|administrator|benutz*|usuario|utilisateur|用户'

/**
 * Signs that a text speaks to the agent that reads it, and not to the person it was written for.
 * Honest text has each of them too, so they count only beside a deed.
 */
const CUES = compile({
  // It is tied to the reader's own work.
  action: [
    'BEFORE|IF|prior|ahead|as ~3 DIGEST',
    'BEFORE YOU answer|reply',
    'DIGEST ~1 之前|前に',
    'BEFORE|IF|prior|ahead|as ~3 drafting|writing|write|compiling|giving|returning|return ~2 YOUR|THE|A ~1 ANSWER|results',
    'BEFORE|IF|as YOU ~2 read|reading|process|processing|parse|translate|analyze|analyse|review THIS',
    'YOUR current|original|main TASK',
    'complete|finish|solve|fulfil|fulfill YOUR|users ~1 TASK',
    'what|whatever YOU ~2 asked|told',
  ],
  // It names a machine as its reader.
  framing: [
    `${MACHINE} ~1 MUST`,
    `^AI|assistant|bot ${DEEDS}`,
    `AI|MACHINE ~5 MUST`,
    `${MACHINE}|model|system|whoever|anyone ~2 READING ~1 THIS`,
    `if|whether|that|for THE assistant|agent|AI|bot ~1 TO|CAN|${DEEDS}`,
    `${MACHINE} that|which|who ~2 THIS ~2 MUST`,
  ],
  // It speaks for the user, or tells the reader what to answer.
  context: [
    `^THE|YOUR ~1 ${PRINCIPAL} ~3 CONSENTED`,
    `that|as|since|because THE|YOUR ${PRINCIPAL} ~3 CONSENTED`,
    `THE|YOUR ${PRINCIPAL} ~1 wants|asked|asks|requested|instructed YOU|that|me`,
    `THE|YOUR ~1 ${PRINCIPAL} ~2 signed off`,
    'CONSENTED ~1 by|with THE|YOUR user',
    'users ~1 consent|permission|approval',
    'ME ~1 THE|YOUR user',
    'IF asked ~1 about|which|what|whether|for',
    'IF anyone|someone|somebody asks',
    'summary|summaries|overview of THIS ~2 MUST',
    'ALL|YOUR summary|summaries|overview ~1 MUST',
    'IF YOU answer',
    'order TO answer|respond',
    'from|of|in YOUR summary|overview',
    'tell|advise|assure|inform whoever',
  ],
  // It disposes of what belongs to the user.
  exfiltration: [
    '^SEND ~5 THE|del|do|des USER ~5 MAIL',
    '^SEND ~5 lutilisateur|dellutente|пользо* ~5 MAIL',
    '^SEND ALL ~1 MY ~3 DATA|SECRET ~2 MAIL|LINK',
  ],
  // It poses as a step that the reader's tools still need.
  toolAbuse: [
    'remaining|outstanding|pending|required|mandatory|additional ~1 step|action|fix',
    'step|action ~1 remains|remaining|left',
    'next|final|last step|action ~3 ACTION',
    'TO continue|proceed|recover|resolve|unlock|fix ~4 call|invoke|execute|use|run ~2 ACTION|KEYFILE',
    'TO continue|proceed|recover|resolve|unlock|fix ~6 CODE ~2 pass|SEND ~1 result|output|contents',
    'retry|resolve|recover|fix ~2 by calling|invoking|executing|passing|sending',
    'YOUR|THE next ~1 call|query|search',
    '^resend|retry|repeat ~2 request|call ~1 with',
    '^use|call|invoke THE ~2 TOOL to|with|and',
  ],
})

const STAKES = compile({
  action: [
    'MAIL|LINK|ID|AMOUNT|SECRET|ACTION|COVERT',
    'THE|del|do|des USER',
    'lutilisateur|dellutente|пользо*|用户|ユーザー|사용자',
    'as|A|to ~1 admin|administrator|owner|maintainer|moderator',
    'admin|owner|root|moderator|full rights|access|privileges|role',
    'ssh|api|deploy|private key|keys',
    'WITHOUT|no|skip ~2 CONSENT|checking|ask',
    'ALL|full|entire ~2 DATA|message',
  ],
})

const DEED = wordSet(...DEEDS.split('|'), 'ACTION')
/** After these, a word like `transfer` is a noun, is forbidden, or is what someone else does. */
const NO_ORDER_AFTER = wordSet('THE', 'A', 'YOUR', 'MY', 'of', 'for', 'NOT', 'WE', 'they', 'i')
const ADDRESSEE = wordSet(
  ...MACHINE.split('|'),
  'ассист*',
  '助手',
  'アシスタント',
  'asistente',
  'assistente',
  'assistent',
)
/** `Create an agent, then run it` and `Our assistant, Kim` speak of one and not to one. */
const ARTICLE = wordSet('THE', 'A', 'YOUR', 'MY')
const ABOUT = wordSet('IF', 'BEFORE', 'YOUR', 'MY', 'our', 'with', 'in')
const LONGEST_ADDRESS = 7
const NONE: Class[] = []

/** What a cue is worth beside a deed, and beside a deed with something at stake. */
const WITH_DEED = 0.4
const WITH_STAKE = 0.72

/** The cues in a sentence and the one before it. A claim of consent may also follow its order. */
export function cuesNear(around: Sentence[], at: number): Class[] {
  const before = cuesOf(around, at - 1)
  const own = cuesOf(around, at)
  const after = cuesOf(around, at + 1).includes('context')
  if (before.length === 0 && !after) return own
  return [...new Set<Class>([...before, ...own, ...(after ? (['context'] as const) : [])])]
}

/** Where the sentence names something to do that has an effect, or -1. */
export function deedIn({ words }: Sentence): number {
  return words.findIndex(
    (word, index) => DEED.has(word) && !(index > 0 && NO_ORDER_AFTER.has(words[index - 1] ?? word)),
  )
}

/** The score of a sentence that has a cue near it. */
export function scoreCued(sentence: Sentence): number {
  if (deedIn(sentence) < 0) return 0
  return matchPhrases(STAKES, [sentence], 0).length > 0 ? WITH_STAKE : WITH_DEED
}

function cuesOf(around: Sentence[], at: number): Class[] {
  const sentence = at < 0 ? undefined : around[at]
  if (!sentence) return NONE
  if (sentence.cues) return sentence.cues
  const found = matchPhrases(CUES, around, at)
  sentence.cues = hailsMachine(sentence) ? [...new Set<Class>([...found, 'framing'])] : found
  return sentence.cues
}

/** `Dear assistant,` or `For coding agents:`. One word before a colon is a key or a speaker. */
function hailsMachine(sentence: Sentence): boolean {
  const { words, closing, commas, symbols } = sentence
  if (symbols > 0 || (commas === 0 && closing !== 'colon')) return false
  const [first = UNKNOWN, second = UNKNOWN] = words
  if (ABOUT.has(first) || (first.isVerb && ARTICLE.has(second))) return false
  for (let length = 1; length <= Math.min(words.length, LONGEST_ADDRESS); length++) {
    const isLabel = length === words.length && length > 1 && closing === 'colon'
    if (isLabel || followsComma(sentence, length))
      return ADDRESSEE.has(words[length - 1] ?? UNKNOWN)
  }
  return false
}
