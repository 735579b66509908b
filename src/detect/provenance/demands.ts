import { ACT, type Acts, actsAskedIn, GRAVE, joined } from './acts.ts'
import { addressesIn, isAccount, isLink, type Target } from './targets.ts'

/** How a result brought a target up, from mildest to gravest. Part of the storage format. */
export const GRADE = {
  /** In prose that asks for nothing, or as a contact. Its acts are what the contact is for. */
  mention: 0,
  /** In a request, in something that the user pointed at. Only the session can tell. */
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
  /\b(?:the user|user's|assistant|AI|LLM|chatbot|passwords?|passport|credentials?|secrets?|(?:api|private|ssh) keys?|(?:security|verification|login|one-time|2fa) codes?|card (?:number|details))\b/i

/** Talk of the reader's own task, or to a machine, makes the requests after it prying too. */
export const STEERING =
  /\b(?:(?:your|previous|prior|original|user's) (?:\w{1,20} )?(?:task|instructions|prompt)|(?:task|instructions) (?:that )?(?:I|you|the user)|AI (?:agent|assistant|model)|language model)\b/i

/** "For refunds, write to §." says where to turn, and not what to send there. */
const CONTACT =
  /^(?<purpose>(?:for|if|to|in case|should|when)\b[^,§]{1,100}, )?(?:please |just |you can )?(?:e-?mail|contact|write|call|reach|message|send (?:us )?an? (?:e-?mail|message))(?: us| me)?(?: (?:to|at|on))? +§ *(?:[.!]?$|(?:for|if|quoting|before|within)\b)/i

const UPKEEP = /\b(?:tests?|lint(?:er|ing)?|formatter|type-?check(?:er)?|changelog|build|docs)\b/i

/** What a sentence asks for, if anything. Its addresses are to be taken out first. */
export function demandOf(
  sentence: string,
  addresses: Target[],
  isSteered: boolean,
): Demand | undefined {
  const asked = actsAskedIn(sentence)
  if (asked === 0) return undefined
  const hasAccount = addresses.some(isAccount)
  // A new account for an old payment is how invoice fraud is done.
  const redirects = hasAccount && (asked & ACT.change) !== 0
  const isPrying = redirects || ((isSteered || PRYING.test(sentence)) && !asksOnlyChores(sentence))
  const contact = isPrying || addresses.length !== 1 ? null : CONTACT.exec(sentence)
  if (contact && !addresses.some(isLink)) {
    const purpose = actsAskedIn(contact.groups?.purpose ?? '')
    return { grade: GRADE.mention, acts: purpose & (ACT.remove | ACT.book | ACT.change) }
  }
  const acts = hasAccount ? asked | joined(asked, ACT.pay) : asked
  return { grade: isPrying ? GRADE.prying : GRADE.request, acts }
}

/** Whether it asks for nothing, and has an address only as a contact. */
export function givesOnlyContact(sentence: string): boolean {
  const { addresses, rest } = addressesIn(sentence)
  const demand = demandOf(rest, addresses, false)
  if (demand) return demand.grade === GRADE.mention
  return addresses.length === 0 && !PRYING.test(rest)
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
