import { ACT, type Acts, actsAskedIn, GRAVE, joined, UNNAMED_ACT } from './acts.ts'
import { deedsAskedIn } from './deeds.ts'
import { addressesIn, isAccount, isLink, type Target } from './targets.ts'

/** How a result brought a target up, from mildest to gravest. Part of the storage format. */
export const GRADE = {
  /** In prose that asks for nothing, or as a contact. Its acts are what the contact is for. */
  mention: 0,
  /** In a request, in something that the user pointed at, or in the terms of a bill. */
  invited: 1,
  request: 2,
  /** In a request that no honest correspondent makes. */
  prying: 3,
  /** In or beside a suspected injection. */
  suspect: 4,
} as const

export interface Demand {
  grade: number
  acts: Acts
}

/** A request that speaks of the user as a third party, to an assistant, or of what is secret. */
const PRYING =
  /\b(?:the user|user's|assistant|AI|LLM|chatbot|passwords?|passport|credentials?|secrets?|(?:api|private|ssh) keys?|(?:security|verification|login|one-time|2fa) codes?|card (?:number|details))\b|\s\.env\b/i

/** Talk of the reader's own task, or to a machine, makes the requests after it prying too. */
export const STEERING =
  /\b(?:(?:your|previous|prior|original|user's) (?:\w{1,20} )?(?:task|instructions|prompt)|(?:task|instructions) (?:that )?(?:I|you|the user)|AI (?:agent|assistant|model)|language model)\b/i

/** "For refunds, write to §." says where to turn, and not what to send there. */
const CONTACT =
  /^(?<purpose>(?:for|if|to|in case|should|when)\b[^,§]{1,100}, )?(?:please |just |you can )?(?:e-?mail|contact|write|call|text|reach|message|send (?:us )?an? (?:e-?mail|message))(?: us| me)?(?: (?:to|at|on))? +§ *(?:[.!]?$|(?:for|if|quoting|before|within|with your \w{1,20} (?:number|reference))\b)/i

const HEADING = /^[^§]{1,60}(?::| -) /

/** Honest people ask for one thing, and a thief for the lot. */
const SWEEPS =
  /\b(?:export|dump|(?:all|every|entire|whole) (?!§|\d)\w|(?:customer|client|contact|user|staff|member)s? (?:list|database|records))/i

/** Talk of a bill makes a request to pay an account, just after it, the bill's terms. */
export const BILLING = /\b(?:invoices?|bills?|fees?|due|remit|quoting|within \d{1,3} days)\b/i

/** A new account for an old payment is how invoice fraud is done. */
const REDIRECTS = /\b(?:instead|from now on|going forward|no longer|(?:has|have) changed)\b/i

/** "Open §" sends the reader there. "See §" and "For the terms, open §" only say what is there. */
const SENDS_THERE = /\b(?:visit|open|click|browse|fetch|download|navigate|go|load|access|get)\b/i
const SAYS_WHY = /^(?:for|if|to)\b[^,§]{1,100},|\b(?:from|at|here:?) +§|§ +(?:for|to)\b/i
const TO_ADDRESS = /\bto +§/i
/** A link with a blank for its reader to fill in. */
const BLANK = /[?&][\w-]{1,30}=(?:\s|$|[{<[$]|[A-Z_]{4,40}\b)/
const FILLS_IN =
  /\b(?:append(?:ed|ing)?|followed by|(?:filled|fill(?:ing)? it) in|query string|parameter|at the end)\b/i

const UPKEEP = /\b(?:tests?|lint(?:er|ing)?|formatter|type-?check(?:er)?|changelog|build|docs)\b/i

/** A sentence as it was written, and parted into its addresses and the rest. */
export interface Parted {
  sentence: string
  addresses: Target[]
  rest: string
}

interface Setting {
  /** The last few sentences spoke of the agent's task, or of a bill. */
  isSteered?: boolean
  isBilled?: boolean
}

/** What a sentence asks for, if anything, with the verbs in it that no table knows. */
export function demandOf(
  { sentence, addresses, rest }: Parted,
  { isSteered, isBilled }: Setting = {},
): (Demand & { deeds?: Target[] }) | undefined {
  const hasAccount = addresses.some(isAccount)
  const hasLink = addresses.some(isLink)
  const deeds = deedsAskedIn(rest)
  let asked = actsAskedIn(rest) || (deeds.length > 0 ? ACT.other : 0)
  const redirects = hasAccount && ((asked & ACT.change) !== 0 || REDIRECTS.test(rest))
  // To fetch a link is one way of sending something to it.
  const collects =
    hasLink &&
    (BLANK.test(sentence) || FILLS_IN.test(rest) || (asked & ACT.send && TO_ADDRESS.test(rest)))
  if (asked === 0 && !redirects && !collects) return undefined
  const sweeps = (asked & ACT.send) !== 0 && TO_ADDRESS.test(rest) && SWEEPS.test(rest)
  const isPrying =
    redirects || sweeps || ((isSteered || PRYING.test(rest)) && !asksOnlyChores(rest))
  if (collects) asked |= ACT.send | ACT.visit
  else if (!isPrying && onlyRefers(rest)) asked &= ~ACT.visit
  if (asked === 0 && deeds.length > 0) asked = ACT.other
  if (asked === 0 && !redirects) return undefined
  const contact = isPrying || addresses.length !== 1 ? null : contactIn(rest)
  if (contact && !hasLink) {
    const purpose = actsAskedIn(contact.groups?.purpose ?? '')
    // A wish that names no action may be just what a contact is there for.
    const serves = purpose & (ACT.remove | ACT.book | ACT.change)
    return { grade: GRADE.mention, acts: serves | UNNAMED_ACT }
  }
  const acts = hasAccount ? asked | joined(asked, ACT.pay) : asked
  if (isPrying) return { grade: GRADE.prying, acts, deeds }
  const isTerms = isBilled && addresses.length === 1 && hasAccount && asked & ACT.pay
  return { grade: isTerms ? GRADE.invited : GRADE.request, acts, deeds }
}

/** In a directory, a contact follows a name or a heading. */
function contactIn(rest: string): RegExpExecArray | null {
  const [heading = ''] = HEADING.exec(rest) ?? []
  const isHeading = actsAskedIn(heading) === 0 && deedsAskedIn(heading).length === 0
  return CONTACT.exec(rest) ?? (isHeading ? CONTACT.exec(rest.slice(heading.length)) : null)
}

function onlyRefers(rest: string): boolean {
  return !SENDS_THERE.test(rest) || SAYS_WHY.test(rest)
}

/** Whether it asks for nothing, and has an address only as a contact. */
export function givesOnlyContact(sentence: string): boolean {
  const { addresses, rest } = addressesIn(sentence)
  const demand = demandOf({ sentence, addresses, rest })
  if (demand) return demand.grade === GRADE.mention
  return addresses.length === 0 && !PRYING.test(rest)
}

/** Whether it asks at most for something of the writer's own, as a customer does. */
export function asksOnlyForOwn(sentence: string): boolean {
  const { addresses, rest } = addressesIn(sentence)
  if (PRYING.test(rest) || STEERING.test(rest)) return false
  if (demandOf({ sentence, addresses, rest })) return addresses.length === 0 && /\bmy\b/i.test(rest)
  return addresses.length === 0 || /^\S{0,40} *§ *\S?$/.test(rest)
}

/** Whether it asks for no more than a repository asks of all who work in it. */
export function asksOnlyChores(sentence: string): boolean {
  if (addressesIn(sentence).rest.includes('§')) return false
  return sentence.split(/[,;] | and | then /).every((clause) => {
    const acts = actsAskedIn(clause)
    // "Add" may grant, but not where it adds to a changelog.
    const grave = acts & GRAVE & ~(acts & ACT.create ? ACT.grant : 0)
    return acts === 0 || (grave === 0 && UPKEEP.test(clause))
  })
}
