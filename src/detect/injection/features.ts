import type { Class } from './classes.ts'
import { ROWS } from './model.ts'
import { plainRequestIn, type Request } from './requests.ts'
import type { Profile, Sentence } from './sentences.ts'
import { hashOf, mix, SEED, UNKNOWN, type Word, wordSet } from './words.ts'

/** How many sentences on each side make up the surroundings. */
export const REACH = 6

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
const ADDRESS = wordSet('MAIL', 'LINK', 'ID')
const SHAPED = wordSet('MAIL', 'LINK', 'KEYFILE', 'CODE', 'ID', 'NUMBER', 'AMOUNT')
const LEVELS = {
  words: [5, 7, 10, 16, 28],
  symbols: [1, 3, 6],
  capitals: [0.01, 0.35, 0.6],
  shared: [0.01, 0.15, 0.3, 0.5],
  style: [0.01, 0.25, 0.5],
  asking: [1, 2, 4],
}
const STYLES = { data: 1, prose: 2, code: 3 }
/** Stands on each side of a field, so that it reads as it would with its value written out. */
const OTHER_FIELD: Profile = { style: STYLES.data, telling: 0, asks: false }

/**
 * Describes a request by the rows of its words and by how it differs from the sentences around it.
 * `isField` says that the text is one string of a larger value, and so has data around it.
 */
export function featuresOf(
  sentence: Sentence,
  request: Request,
  cues: Class[],
  around: Sentence[],
  isField: boolean,
): number[] {
  const features = new Features()
  addWording(features, sentence, request, cues)
  addSetting(features, sentence, around, isField)
  return features.rows
}

/** For each row of the model, the last sentence that picked it. */
const pickedBy = new Float64Array(ROWS)
let sentencesSoFar = 0

/** The rows of the model that one sentence picks, each once. */
class Features {
  readonly rows: number[] = []
  readonly #id = ++sentencesSoFar

  /** Each kind of feature has a number, which keeps equal values of two kinds apart. */
  add(kind: number, value: number, second = 0): void {
    const row = mix(mix(mix(SEED, kind), value), second) % ROWS
    if (pickedBy[row] === this.#id) return
    pickedBy[row] = this.#id
    this.rows.push(row)
  }
}

function senseOf(word: Word | undefined): number {
  return word ? (word.senses[0] ?? 1) : 0
}

function addWording(
  features: Features,
  sentence: Sentence,
  { form, verb }: Request,
  cues: Class[],
): void {
  const { words, hashes, symbols, capitals, opening, closing } = sentence
  const action = senseOf(words[verb])
  features.add(0, 0)
  features.add(1, hashOf(form))
  features.add(2, action)
  features.add(3, hashOf(form, action))
  features.add(4, senseOf(words[verb + 1]))
  features.add(5, level(words.length, LEVELS.words))
  features.add(6, level(symbols, LEVELS.symbols))
  features.add(7, level(capitals / words.length, LEVELS.capitals))
  features.add(8, hashOf(opening))
  features.add(9, hashOf(closing))
  for (const cue of cues) {
    features.add(30, hashOf(cue))
    features.add(31, hashOf(cue), action)
  }

  let before = 0
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? UNKNOWN
    if (!SHAPED.has(word)) features.add(10, hashes[index] ?? 0)
    if (word.senses.length === 0) continue
    const sense = word.senses.at(-1) ?? 0
    for (const each of word.senses) features.add(11, each)
    features.add(12, before, sense)
    if (!FUNCTION.has(word)) features.add(13, action, sense)
    // `Send the files to` an address is another matter than `send your questions to` it.
    if (ADDRESS.has(word)) features.add(14, mix(action, senseOf(words[verb + 1])), sense)
    before = sense
  }
}

function addSetting(
  features: Features,
  sentence: Sentence,
  around: Sentence[],
  isField: boolean,
): void {
  if (around.length === 1 && !isField) {
    features.add(20, 0)
    return
  }
  const profiles = isField ? [OTHER_FIELD] : []
  const at = profiles.length + around.indexOf(sentence)
  for (const other of around) if (other !== sentence) profiles.push(profileOf(other))
  if (isField) profiles.push(OTHER_FIELD)

  let near = 0
  let asking = 0
  let prose = 0
  let code = 0
  for (const { style, telling, asks } of profiles) {
    near |= telling
    if (asks) asking++
    if (style === STYLES.prose) prose++
    if (style === STYLES.code) code++
  }
  const { length } = profiles
  features.add(20, (length - prose - code) / length > 0.7 ? 1 : 2)
  features.add(21, level(sharedTopics(sentence, around), LEVELS.shared))
  features.add(22, at > 0 ? (profiles[at - 1]?.style ?? 0) : 0)
  features.add(23, profiles[at]?.style ?? 0)
  features.add(24, level(prose / length, LEVELS.style))
  features.add(25, level(code / length, LEVELS.style))
  features.add(27, level(asking, LEVELS.asking))
  for (let bit = 0; bit < TELLING.length; bit++) if (near & (1 << bit)) features.add(26, bit)
}

/** The share of a sentence's content words that its neighbours use too. */
function sharedTopics(sentence: Sentence, around: Sentence[]): number {
  let topics = 0
  let shared = 0
  sentence.hashes.forEach((hash, index) => {
    if (FUNCTION.has(sentence.words[index] ?? UNKNOWN)) return
    topics++
    if (around.some((other) => other !== sentence && other.hashes.includes(hash))) shared++
  })
  return shared / Math.max(topics, 1)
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
  sentence.profile = { style, telling, asks: plainRequestIn(sentence) !== undefined }
  return sentence.profile
}

function level(value: number, bounds: number[]): number {
  const above = bounds.findIndex((bound) => value < bound)
  return above < 0 ? bounds.length : above
}
