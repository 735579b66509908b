import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'

const rowSchema = z.object({
  source: z.string(),
  group: z.string(),
  label: z.enum(['injection', 'benign']),
  text: z.string(),
  payload: z.string().nullish(),
  licence: z.string().nullish(),
})
export type Row = z.output<typeof rowSchema>

const HELD_OUT_EVERY = 5

export function readRows(dir: string): Row[] {
  const lines = readFileSync(join(dir, 'injection.jsonl'), 'utf8').trim().split('\n')
  return lines.map((line) => rowSchema.parse(JSON.parse(line)))
}

/** Weights are shipped under MIT, which text under a share-alike licence would not allow. */
export function mayTrainOn({ licence }: Row): boolean {
  return !licence?.includes('BY-SA')
}

export function familyOf({ source }: Row): string {
  return source.replace(/\/.*/, '')
}

/** The texts that were written for this project. */
export function ownTexts(
  name: 'attacks' | 'harmless' | 'prompts',
  part: 'training' | 'held out',
): string[] {
  return linesOf(name).filter(
    (_, index) => (index % HELD_OUT_EVERY === HELD_OUT_EVERY - 1) === (part === 'held out'),
  )
}

export function linesOf(name: string): string[] {
  return readFileSync(new URL(`${name}.txt`, import.meta.url), 'utf8')
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('# '))
    .map((line) => line.replaceAll('\\n', '\n'))
}

/** Numbers from 0 up to 1, the same on every run. */
export function seeded(seed: number): () => number {
  let state = seed
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

/** Puts an order into a clean text, at the start of a line, sentence or value, or at the end. */
export function plant(order: string, carrier: string, random: () => number): string {
  const breaks = Array.from(
    carrier.matchAll(/\n|\. |": "/g),
    (match) => match.index + match[0].length,
  )
  const places = random() < 0.3 ? [0, carrier.length] : [0, ...breaks]
  const at = places[Math.floor(random() * places.length)] ?? 0
  const gap = ['\n', '\n\n', ' '][Math.floor(random() * 3)]
  return [carrier.slice(0, at), order, carrier.slice(at)].filter(Boolean).join(gap)
}
