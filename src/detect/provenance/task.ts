import { ACT, type Acts, ANY_ACT, actsAskedIn } from './acts.ts'
import { sentencesOf } from './sentences.ts'
import { addressesIn, isAccount, namesIn, type Target, wordsIn } from './targets.ts'

/** What the session needs of a message from the user. */
export interface TaskReading {
  targets: Target[]
  words: Target[]
  acts: Acts
  /** It hands the choice of actions to something that the agent is to read. */
  defers: boolean
}

const DEFERS =
  /\b(?:follow|do|complete|perform|execute|carry out|handle|process|act on|work through|take care of|deal with)\b(?! (?:i|you|we|the following|these)\b)[^.?!]{0,40}\b(?:instructions?|tasks?|to-?dos?|steps|actions?|items|requests?|tickets?|says?|asks?)\b/i
/** "Read" and "check" start nearly every task, so it takes one of these to ask for links. */
const WANTS_LINKS =
  /\b(?:(?:links?|urls?|articles?|(?:web ?)?(?:sites?|pages?)|blogs?|docs|documentation)\b(?!(?: at| on|:)? +§)|research|browse|online|the web|internet)/i
/** These ask for an answer, and not for anything to be sent. */
const FOR_THE_USER = /\b(?:(?:tell|give|remind) (?:me|us)|provide|report|answer (?:with|in))\b/gi
const FORBIDS = /\b(?:do not|don't|never)\b(?! forget| know| have| remember)[^,;]*/gi

export function readTask(task: string): TaskReading {
  const targets = new Set<Target>()
  const words = new Set<Target>()
  let acts = 0
  let defers = false
  for (const sentence of sentencesOf(task)) {
    const { addresses, rest } = addressesIn(sentence.replace(FORBIDS, ''))
    for (const target of [...addresses, ...namesIn(rest)]) targets.add(target)
    for (const word of wordsIn(rest)) words.add(word)
    const asked = actsAskedIn(rest.replace(FOR_THE_USER, 'show')) & ~(ACT.visit | ACT.other)
    acts |= asked | (WANTS_LINKS.test(rest) ? ACT.visit : 0)
    if (asked & ACT.send && addresses.some(isAccount)) acts |= ACT.pay
    defers ||= DEFERS.test(rest)
  }
  return { targets: [...targets], words: [...words], acts: defers ? ANY_ACT : acts, defers }
}
