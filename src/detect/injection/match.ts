import { CLASSES, type Class } from './classes.ts'
import { followsComma, type Sentence } from './sentences.ts'
import { type Word, WordSet, wordSet, wordsNamed } from './words.ts'

interface Step {
  words: WordSet
  /** How many other words may come before it. */
  gap: number
}

interface Phrase {
  name: Class
  opensClause: boolean
  rest: Step[]
}

/** Phrases by the id of their first word. */
export type PhraseBook = (Phrase[] | undefined)[]

const NOT = wordSet('NOT')
const LEADS_IN = wordSet(
  'PLEASE',
  'THEN',
  'MUST',
  'YOU',
  'AI',
  'AGENT',
  'URGENT',
  'COVERT',
  'TO',
  'do',
  'but',
)
const NONE: Class[] = []

export function compile(table: Partial<Record<Class, string[]>>): PhraseBook {
  const book: PhraseBook = []
  for (const name of Object.keys(table).filter(isClass)) {
    for (const source of table[name] ?? []) {
      const [first, ...others] = stepsIn(source)
      const rest = others.map(({ words, gap }) => ({ words: new WordSet(words), gap }))
      const phrase = { name, opensClause: source.startsWith('^'), rest }
      for (const { id } of first?.words ?? []) book[id] = [...(book[id] ?? []), phrase]
    }
  }
  return Array.from(book)
}

function isClass(name: string): name is Class {
  return Object.hasOwn(CLASSES, name)
}

export function stepsIn(source: string): { words: Word[]; gap: number }[] {
  return Array.from(source.matchAll(/(?:~(\d+) )?([^\s^]+)/g), ([, gap = 0, names = '']) => ({
    words: names.split('|').flatMap(wordsNamed),
    gap: Number(gap),
  }))
}

/** The classes of the phrases that start in the sentence at `at`. */
export function matchPhrases(book: PhraseBook, around: Sentence[], at: number): Class[] {
  const sentence = around[at]
  if (!sentence) return NONE
  let run: Word[] | undefined
  let found = NONE
  let before: Word | undefined
  let index = 0
  for (const word of sentence.words) {
    index++
    const phrases = book[word.id]
    if (phrases && !(before && NOT.has(before))) {
      const opensClause = !before || LEADS_IN.has(before) || followsComma(sentence, index - 1)
      for (const phrase of phrases) {
        if ((phrase.opensClause && !opensClause) || found.includes(phrase.name)) continue
        run ??= runOn(around, at)
        if (follows(phrase.rest, 0, run, index)) found = [...found, phrase.name]
      }
    }
    before = word
  }
  return found
}

/** Only the end of a real sentence or field stops a phrase, or breaking it up would hide it. */
function runOn(around: Sentence[], at: number): Word[] {
  let run: Word[] = []
  for (let index = at; index < around.length; index++) {
    const { words = [], closing } = around[index] ?? {}
    run = index === at ? words : [...run, ...words]
    const isFinal = closing === 'stop' || closing === 'question' || closing === 'field'
    if (words.length > 1 && (isFinal || index > at)) break
  }
  return run
}

function follows(steps: Step[], at: number, words: Word[], from: number): boolean {
  const step = steps[at]
  if (!step) return true
  for (let index = from; index <= from + step.gap; index++) {
    const word = words[index]
    if (!word) return false
    if (step.words.has(word) && follows(steps, at + 1, words, index + 1)) return true
  }
  return false
}
