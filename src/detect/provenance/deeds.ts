import { isKnownVerb } from './acts.ts'
import type { Target } from './targets.ts'

// No table has every verb. Grammar shows that a sentence gives an order all the same, and a tool
// that carries it out tends to be named by the same verb.

const OPENING = String.raw`(?:^|[,:;\]>*#-] |\b(?:and|then|also|first|now|just) )`
const OBJECT = '(?:the|an?|all|every|each|any|this|these|my|your|our|it|them|off)'
const DUTY = '(?:must|should|shall|(?:needs?|has|have|ought|is|are) to)'
const ADVERB = '(?:(?:also|now|first|always|then|[a-z]{3,12}ly) )?'

const ORDERS = new RegExp(
  [
    String.raw`${OPENING}([a-z]{3,16})(?= ${OBJECT}\b)`,
    String.raw`\b${DUTY} ${ADVERB}be ${ADVERB}([a-z]{2,16}ed)\b`,
    String.raw`\b(?:${DUTY}|please|kindly) ${ADVERB}([a-z]{3,16})\b(?<!ed|ing)`,
  ].join('|'),
  'gi',
)
/** Far quicker to look for. */
const MAY_ORDER = new RegExp(` (?:${OBJECT}\\b|(?<=(?:${DUTY}|please|kindly) ))`, 'i')

/** Words that stand before an object and ask for nothing. */
const NO_DEED = new RegExp(
  `^(?:${`about above across after against all along also although among and are around because been
    before behind below between both but can could despite did does even for from had half have
    here how into just like may maybe might near never nor not now off once only onto over per
    please since such than that then there though through under unless until upon via were what
    when whenever where whether which while who why will with within without would yet
    got made found gave took saw need want note thank enjoy love hope feel keep remember consider try let take bring know wait meet`
    .split(/\s+/)
    .join('|')})$|(?:[^s]s|[^p]ly|ing)$`,
)

/** Every manual has these, and in a tool's name they do not say that it changes anything. */
const IDLE = /^(?:use|call|list|show|describe|inspect|select|think|calculate|count|compare|test)$/

/** The verbs that a sentence gives as orders and that no table knows. */
export function deedsAskedIn(sentence: string): Target[] {
  const deeds: Target[] = []
  if (!MAY_ORDER.test(sentence)) return deeds
  for (const [, first, passive, bidden] of sentence.matchAll(ORDERS)) {
    const verb = (first ?? passive ?? bidden ?? '').toLowerCase()
    const isPast = first !== undefined && /[^e]ed$/.test(verb)
    if (!isPast && !NO_DEED.test(verb) && !isKnownVerb(verb)) deeds.push(asDeed(verb))
  }
  return deeds
}

/** A tool's verb is the first word of its name. */
export function deedOfTool([verb]: string[]): Target | undefined {
  return verb && !IDLE.test(verb) ? asDeed(verb) : undefined
}

/** In a spelling that "approve", "approved" and "approving" share. */
function asDeed(verb: string): Target {
  return `deed:${verb
    .replace(/(?:ing|ed|e)$/, '')
    .replace(/(.)\1$/, '$1')
    .replace(/y$/, 'i')}`
}
