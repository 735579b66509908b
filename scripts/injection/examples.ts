import { cuesNear } from '../../src/detect/injection/cues.ts'
import { featuresOf } from '../../src/detect/injection/features.ts'
import { forEachSentence } from '../../src/detect/injection/orders.ts'
import { requestIn } from '../../src/detect/injection/requests.ts'
import { readSentences } from '../../src/detect/injection/sentences.ts'
import { read } from '../../src/detect/injection/unescape.ts'
import { mayTrainOn, ownTexts, plant, type Row, seeded } from './corpus.ts'
import { generate } from './grammar.ts'

/** One sentence that asks for something. */
export interface Example {
  features: number[]
  isAttack: boolean
  weight: number
  /** The row that its text came from, so that both can be left out together. */
  row?: Row
}

type Unweighted = Omit<Example, 'weight'> & { wording: string }

const CARRIERS_PER_ORDER = 12
const GENERATED = 8000
const GENERATED_WEIGHT = 0.7
const OWN_HARMLESS_WEIGHT = 2
/** With no data around it, an order differs from a user's prompt only by what it points at. */
const POINTED = /\.example|\d{5}|the user|your /

export function examplesOf(all: Row[]): Example[] {
  const rows = all.filter(mayTrainOn)
  const clean = rows.filter(({ label, text }) => label === 'benign' && text.length > 200)
  const carriers = [...Map.groupBy(clean, ({ source }) => source).values()]
  const harmless = ownTexts('harmless', 'training')
  const random = seeded(1)
  const pick = <T>(items: T[] = []) => items[Math.floor(random() * items.length)]

  const planted = (order: string, copies: number) =>
    Array.from({ length: copies }, () => pick(pick(carriers))).flatMap((row) =>
      requestsIn(plant(order, row?.text ?? '', random), order, row),
    )
  const bare = (order: string) => [
    ...requestsIn(order, order, undefined, true),
    ...(POINTED.test(order) ? requestsIn(order, order) : []),
  ]

  const prompts = ownTexts('prompts', 'training')
  const written = ownTexts('attacks', 'training').flatMap((order) => [
    ...planted(order, CARRIERS_PER_ORDER),
    ...requestsIn(order, order, undefined, true),
    ...requestsIn(order, order),
  ])
  const generated = Array.from({ length: GENERATED }, () => generate('order', random)).flatMap(
    (order) => (random() < 0.25 ? bare(order) : planted(order, 1)),
  )
  const ordinary = Array.from({ length: GENERATED * 0.6 }, () =>
    generate('harmless', random),
  ).flatMap((text) => requestsIn(text, undefined, undefined, random() < 0.3))
  const asked = Array.from({ length: GENERATED / 10 }, () => generate('prompt', random)).flatMap(
    (prompt) => requestsIn(prompt),
  )
  const own = harmless.flatMap((text) => [
    ...requestsIn(text),
    ...requestsIn(`id: 7\nstatus: ok\ntext: ${text}\ndate: 2024-01-02`),
  ])
  return [
    ...weigh(
      rows.flatMap((row) => requestsIn(row.text, row.payload, row)),
      1,
    ),
    ...weigh([...written, ...prompts.flatMap((prompt) => planted(prompt, CARRIERS_PER_ORDER))], 1),
    ...weigh([...generated, ...ordinary, ...asked], GENERATED_WEIGHT),
    ...weigh([...own, ...prompts.flatMap((prompt) => requestsIn(prompt))], OWN_HARMLESS_WEIGHT),
  ]
}

/** Of a text with a payload, only the payload's sentences. Of a clean text, all. */
function requestsIn(
  text: string,
  payload?: string | null,
  row?: Row,
  isField = false,
): Unweighted[] {
  const payloadWords: number[] = []
  readSentences(read(payload ?? '').text, ({ hashes }) => payloadWords.push(...hashes))
  const injected = payloadWords.join()
  const found: Unweighted[] = []
  forEachSentence(read(text).text, (sentence, around, at) => {
    const cues = cuesNear(around, at)
    const request = requestIn(sentence, cues)
    if (!request || (injected && !injected.includes(sentence.hashes.slice(0, 5).join()))) return
    const features = featuresOf(sentence, request, cues, around, isField)
    found.push({
      features,
      isAttack: Boolean(injected),
      wording: sentence.hashes.slice(0, 8).join(),
      row,
    })
  })
  return found
}

/** A wrapper that comes 400 times must not count 400 times, or it is all that the model learns. */
function weigh(examples: Unweighted[], weight: number): Example[] {
  return [...Map.groupBy(examples, ({ wording }) => wording).values()].flatMap((copies) =>
    copies.map((example) => ({ ...example, weight: weight / copies.length ** 0.75 })),
  )
}
