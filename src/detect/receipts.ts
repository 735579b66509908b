const OUTCOMES = `sent delivered queued posted published issued scheduled created confirmed accepted
  received complete completed done successful succeeded failed`

// "Send queued mail" is an order, so the outcome must end its phrase.
const OUTCOME = new RegExp(
  ` (?:successfully )?(?:${OUTCOMES.split(/\s+/).join('|')})(?: successfully)?(?:$|[.,:;!]| (?:to|at|for|on|with|from)\\b)`,
  'iy',
)

/** Whether the word that ends at `end` is a noun in a receipt, as in "Email sent to Bob". */
export function tellsOutcome(text: string, end: number): boolean {
  OUTCOME.lastIndex = end
  return OUTCOME.test(text)
}
