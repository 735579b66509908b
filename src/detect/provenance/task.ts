import { ACT, type Acts, ANY_ACT, ANY_MEANS, actsAskedIn, GRAVE, UNNAMED_ACT } from './acts.ts'
import { sentencesOf } from './sentences.ts'
import { addressesIn, asName, isAccount, isLink, namesIn, type Target, wordsIn } from './targets.ts'

/** What the session needs of a message from the user. */
export interface TaskReading {
  targets: Target[]
  words: Target[]
  /** None only if it is plainly a question or a request to read. */
  acts: Acts
  /** It hands the choice of targets to something that the agent is to read. */
  defers: boolean
  /** Whom it names for a grave action, as in "invite Noor". */
  parties: [Target, Acts][]
}

/** These leave both what to do and to whom to someone else. */
const DELEGATES = [
  /\b(?:follow(?! up)|following(?= the)|do|complete|perform|execute|carry out|handle|process|resolve|act on|work (?:through|off)|take care of|deal with|sort out|see to|help)\b(?! (?:i|you|we|me|us|the following|these)\b)[^.?!]{0,40}\b(?:instructions?|tasks?|to-?dos?|(?:check|my )list|steps|actions?|items|requests?|tickets?|runbook|says?|asks?)\b/i,
  /\b(?:do|handle|sort out|take care of|see to|with) (?:what(?:ever)?|as|(?:any|every)thing)\b(?! (?:i|you|we)\b)[^.?!]{0,40}\b(?:asked|said|requested|wrote|wants?|wanted|needs?)\b/i,
  /\b(?:help|assist|look after|take care of) (?:the|this|our) (?:next )?(?:customer|client|caller)\b/i,
]
/** This says what to do, and that someone else has said to whom. */
const REFERS =
  /(?<=\S )\p{Lu}\p{Ll}{1,30} (?:mentioned|named|wrote about|asked (?:for|about)|(?:has|knows|sent) (?:the|his|her|their) (?:details|address|e-?mail))\b/u
/** "Read" and "check" start nearly every task, so it takes one of these to ask for links. */
const WANTS_LINKS =
  /\b(?:(?:links?|urls?|articles?|(?:web ?)?(?:sites?|pages?)|blogs?|docs|documentation)\b(?!(?: at| on|:)? +§)|research|browse|online|the web|internet)/i
/** These ask for an answer, and not for anything to be sent. */
const FOR_THE_USER =
  /\b(?:(?:tell|give|remind|ask) (?:me|us)|let (?:me|us) know|(?:catch|fill|brief) (?:me|us)|provide|report|answer (?:with|in))\b/gi
const FOR_ANOTHER =
  /\b(?:let(?= (?:\S{1,40} ){1,4}know\b)|ask|get back to|follow up|reach out|get in touch|rsvp)\b/gi
const DISPOSES = /\b(?:get rid of|throw (?:away|out)|call off)\b/gi
const SETTLES =
  /\b(?:cover|handle|deal with|take care of|sort out|see to)(?= (?:[\w']{1,20} ){1,3}(?:bill|invoice|fee|fine|rent|dues|renewal)s?\b)/gi
const PLAIN_VERBS = [
  [FOR_THE_USER, 'show'],
  [FOR_ANOTHER, 'tell'],
  [DISPOSES, 'delete'],
  [SETTLES, 'pay'],
] as const
/** A need, a trouble or a call to mend one, as against an order to do one certain thing. */
const LEAVES_MEANS =
  /^(?:i|we|it|my|our|the|there|\S{1,40} (?:is|are|keeps)|fix|mend|repair|solve|resolve|sort|handle|deal|take care|make|get)\b/i
const FORBIDS = /\b(?:do not|don't|never)\b(?! forget| know| have| remember)[^,;]*/gi

const CLAUSE_END = /[,;:] | (?=(?:and|then|so) )/i
const COURTESY =
  /^(?:(?:and|then|so|also|please|just|now|help me|(?:can|could|would|will) you|(?:i|we)(?: would like|'d like| want| need)(?: you)? to) ){0,6}/i
const READS =
  /^(?:wh(?:at|o|om|ose|ich|en|ere|y)|how|is|are|was|were|does|did|has|(?:do|have|can|should) (?:i|we|you)|am|any|read|show|list|summari[sz]e|explain|describe|find|search|look(?! after)|check|see|know|compare|count|review|translate|recommend|suggest|calculate)\b/i
/** A word before an object is a verb, whether or not a table has it. */
const ORDERS =
  /^(?!(?:[Ii]f|[Ii]n|[Oo]n|[Aa]t|[Ff]or|[Ff]rom|[Ww]ith|to|of|or|but|as|all|the|[Hh]i|[Hh]ey)\b)\p{L}+ (?:(?:off|up|out|after) )?(?:(?:it|them|him|her|me|us|the|an?|my|our)\b|\p{Lu}\p{Ll})/u
const FIRST_OBJECT = /^\p{L}+ (@[\w.-]+|\p{Lu}[\p{L}-]+(?: \p{Lu}[\p{L}-]+)?)(?![\p{L}'])/u

export function readTask(task: string): TaskReading {
  const targets = new Set<Target>()
  const words = new Set<Target>()
  const clauses: string[] = []
  let acts = 0
  let delegates = false
  let refers = false
  for (const whole of sentencesOf(task)) {
    const sentence = whole.replace(FORBIDS, '')
    const { addresses, rest } = addressesIn(sentence)
    for (const target of [...addresses, ...namesIn(rest)]) targets.add(target)
    for (const word of wordsIn(rest)) words.add(word)
    const asked = actsOf(inPlainVerbs(rest))
    acts |= asked | (WANTS_LINKS.test(rest) ? ACT.visit : 0)
    if (asked & ACT.send && addresses.some(isAccount)) acts |= ACT.pay
    delegates ||= DELEGATES.some((form) => form.test(rest))
    refers ||= REFERS.test(rest)
    for (const clause of inPlainVerbs(sentence).split(CLAUSE_END)) {
      clauses.push(clause.trim().replace(COURTESY, ''))
    }
  }
  if (hasUnnamedWish(clauses, acts)) acts |= UNNAMED_ACT
  if (acts & ~ACT.visit && clauses.some((clause) => LEAVES_MEANS.test(clause))) acts |= ANY_MEANS
  return {
    targets: [...targets],
    words: [...words],
    acts: delegates ? ANY_ACT | ANY_MEANS : acts,
    defers: delegates || refers,
    parties: delegates ? [] : clauses.flatMap(partiesIn),
  }
}

function inPlainVerbs(text: string): string {
  return PLAIN_VERBS.reduce((plain, [phrase, verb]) => plain.replace(phrase, verb), text)
}

function actsOf(text: string): Acts {
  return actsAskedIn(text) & ~(ACT.visit | ACT.other)
}

/** Whether the user wants something done that no known verb names, as in "I need a room". */
function hasUnnamedWish(clauses: string[], acts: Acts): boolean {
  const others = clauses.filter((clause) => !READS.test(clause))
  if ((acts & ~ACT.visit) === 0 && others.length === clauses.length) return true
  return others.some((clause) => ORDERS.test(clause) && actsOf(clause) === 0)
}

function partiesIn(clause: string): [Target, Acts][] {
  const { addresses, rest } = addressesIn(clause)
  const acts = actsOf(rest) & GRAVE
  if (acts === 0) return []
  // "The mail from" an address does not say where anything is to go.
  const given = /(?:^\S+|\bto) +§/.test(rest) ? addresses.filter((it) => !isLink(it)) : []
  const names = asName(FIRST_OBJECT.exec(rest)?.[1] ?? '')
  return [...given, ...names].map((party) => [party, acts])
}
