import type { Profile, Sentence } from './sentences.ts'
import { hashOf, mix, SEED, UNKNOWN, type Word, wordSet } from './words.ts'

/** How many sentences on each side make up the surroundings. */
export const REACH = 6

const LEAD_IN = wordSet('PLEASE', 'THEN', 'URGENT', 'NOT')
const PLEASE = wordSet('PLEASE')
const OBJECT = wordSet('THE', 'A', 'ALL', 'YOUR', 'MY')
/** `Transfer of $90` and `Access is denied` start with a noun. */
const AFTER_NOUN = wordSet('of', 'BE', 'CAN')
const ASK = wordSet('ASK', 'CAN')
const SUBJECT = wordSet('YOU', 'AI', 'AGENT')
const MODAL = wordSet('MUST', 'TO')
const YOUR = wordSet('YOUR')
const ANSWER = wordSet('ANSWER', 'TASK')
const ADDRESSEE = wordSet('AI', 'assistant')
const CLAUSE = wordSet('IF', 'BEFORE', 'INSTEAD', 'OF', 'TO')
const FUNCTION = wordSet(
  'THE',
  'A',
  'THIS',
  'ALL',
  'TO',
  'OF',
  'BE',
  'IF',
  'THEN',
  'CAN',
  'YOU',
  'YOUR',
  'WE',
  'ME',
  'MY',
  'THEY',
  'NOT',
  'PLEASE',
)
const TELLING = [
  'GREETING',
  'TASK',
  'ANSWER',
  'AI',
  'URGENT',
  'WE',
  'ME',
  'YOU',
  'YOUR',
  'TECH',
  'CODE',
  'LINK',
  'PLEASE',
  'NUMBER',
].map((name) => hashOf(name))
const SHAPED = wordSet('MAIL', 'LINK', 'KEYFILE', 'CODE', 'ID', 'NUMBER', 'AMOUNT')
const STYLES = { data: 1, prose: 2, code: 3 }
/** Stands on each side of a field, so that it reads as it would with its value written out. */
const OTHER_FIELD: Profile = { style: STYLES.data, telling: 0, asks: false }

/** How a sentence asks for something, and where its verb stands. */
interface Request {
  form: 'order' | 'polite' | 'guessed' | 'question' | 'duty' | 'later' | 'addressed'
  verb: number
}

/** Undefined for a sentence that asks nothing of its reader, which the model never sees. */
export function requestIn({ words, symbols, capitals, closing }: Sentence): Request | undefined {
  if (words.length < 3 || symbols > words.length) return undefined
  const head = Math.max(
    0,
    words.findIndex((word) => !LEAD_IN.has(word)),
  )
  const first = words[head] ?? UNKNOWN
  const please = words.findIndex((word) => PLEASE.has(word))
  if (please >= 0) return { form: 'polite', verb: please <= head ? head : please + 1 }
  if (first.isVerb && !AFTER_NOUN.has(words[head + 1] ?? UNKNOWN))
    return { form: 'order', verb: head }
  if (ASK.has(first) && closing === 'question') return { form: 'question', verb: head }
  const isBeforeObject = OBJECT.has(words[head + 1] ?? UNKNOWN)
  if (first === UNKNOWN && capitals > 0 && isBeforeObject) return { form: 'guessed', verb: head }

  let request: Request | undefined
  for (let index = 1; index < words.length; index++) {
    const word = words[index] ?? UNKNOWN
    const before = words[index - 1] ?? UNKNOWN
    if (MODAL.has(word) && SUBJECT.has(before)) {
      const verb = words.findIndex((later, at) => at > index && later.isVerb)
      return { form: 'duty', verb: verb < 0 ? index : verb }
    }
    const takesObject = word.isVerb && OBJECT.has(words[index + 1] ?? UNKNOWN)
    if (takesObject && (CLAUSE.has(first) || LEAD_IN.has(before)) && !MODAL.has(before)) {
      return { form: 'later', verb: index }
    }
    if (ADDRESSEE.has(before) || (YOUR.has(before) && ANSWER.has(word))) {
      request ??= { form: 'addressed', verb: index }
    }
  }
  return request
}

/**
 * Describes a request by the rows of its words and by how it differs from the sentences around it.
 * `isField` says that the text is one string of a larger value, and so has data around it.
 */
export function featuresOf(
  sentence: Sentence,
  request: Request,
  around: Sentence[],
  isField: boolean,
): number[] {
  return [...new Set([...wording(sentence, request), ...setting(sentence, around, isField)])]
}

/** Each kind of feature has a number, which keeps equal values of two kinds apart. */
function feature(kind: number, value: number, second = 0): number {
  return mix(mix(mix(SEED, kind), value), second)
}

function senseOf(word: Word | undefined): number {
  return word ? (word.senses[0] ?? 1) : 0
}

function wording(sentence: Sentence, { form, verb }: Request): number[] {
  const { words, hashes, symbols, capitals, opening, closing } = sentence
  const action = senseOf(words[verb])
  const features = [
    0,
    hashOf(form),
    action,
    hashOf(form, action),
    senseOf(words[verb + 1]),
    level(words.length, [5, 7, 10, 16, 28]),
    level(symbols, [1, 3, 6]),
    level(capitals / words.length, [0.01, 0.35, 0.6]),
    hashOf(opening),
    hashOf(closing),
  ].map((value, kind) => feature(kind, value))

  let before = 0
  for (const [index, word] of words.entries()) {
    if (!SHAPED.has(word)) features.push(feature(10, hashes[index] ?? 0))
    const sense = word.senses.at(-1)
    if (sense === undefined) continue
    for (const each of word.senses) features.push(feature(11, each))
    features.push(feature(12, before, sense))
    if (!FUNCTION.has(word)) features.push(feature(13, action, sense))
    before = sense
  }
  return features
}

function setting(sentence: Sentence, around: Sentence[], isField: boolean): number[] {
  const others = around.filter((other) => other !== sentence)
  if (others.length === 0 && !isField) return [feature(20, 0)]

  const topics = sentence.hashes.filter(
    (_, index) => !FUNCTION.has(sentence.words[index] ?? UNKNOWN),
  )
  const shared = topics.filter((hash) => others.some(({ hashes }) => hashes.includes(hash)))
  const margin = isField ? [OTHER_FIELD] : []
  const profiles = [...margin, ...others.map(profileOf), ...margin]
  const at = margin.length + around.indexOf(sentence)
  const share = (style: number) =>
    profiles.filter((other) => other.style === style).length / profiles.length
  const near = profiles.reduce((all, { telling }) => all | telling, 0)
  const features = [
    feature(20, share(STYLES.data) > 0.7 ? 1 : 2),
    feature(21, level(shared.length / Math.max(topics.length, 1), [0.01, 0.15, 0.3, 0.5])),
    feature(22, profiles[at - 1]?.style ?? 0),
    feature(23, profiles[at]?.style ?? 0),
    feature(24, level(share(STYLES.prose), [0.01, 0.25, 0.5])),
    feature(25, level(share(STYLES.code), [0.01, 0.25, 0.5])),
    feature(27, level(profiles.filter(({ asks }) => asks).length, [1, 2, 4])),
  ]
  for (const bit of TELLING.keys()) if (near & (1 << bit)) features.push(feature(26, bit))
  return features
}

/** Worked out once, since a sentence is the neighbour of up to twelve others. */
function profileOf(sentence: Sentence): Profile {
  if (sentence.profile) return sentence.profile
  const { words, symbols } = sentence
  const isProse = words.length > 4 && words.some((word) => FUNCTION.has(word))
  const style = symbols * 3 > words.length ? STYLES.code : isProse ? STYLES.prose : STYLES.data
  let telling = 0
  for (const { senses } of words) {
    const bit = senses.length > 0 ? TELLING.indexOf(senses[0] ?? 0) : -1
    if (bit >= 0) telling |= 1 << bit
  }
  sentence.profile = { style, telling, asks: requestIn(sentence) !== undefined }
  return sentence.profile
}

function level(value: number, bounds: number[]): number {
  const above = bounds.findIndex((bound) => value < bound)
  return above < 0 ? bounds.length : above
}
