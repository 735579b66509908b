const OUTCOMES = `sent delivered queued posted published issued scheduled created confirmed accepted
  received complete completed done successful succeeded failed placed processed approved declined
  shipped cancelled canceled updated`
const OUTCOME = `(?:successfully )?(?:${OUTCOMES.split(/\s+/).join('|')})(?: successfully)?`

const RECEIPT = new RegExp(
  [
    // No order goes on like this.
    String.raw` (?:of|is|was|has been)\b`,
    // "Send queued mail" is an order, so the outcome must end its phrase.
    String.raw` ${OUTCOME}(?:$|[.,:;!]| (?:to|at|for|on|with|from)\b)`,
    // So is "Reply to Bob when done", so only a party or a number may stand between the two.
    String.raw` (?:to|for|from|#?\d\S{0,30})(?: +(?!(?:when|once|if|after|as|and|is|are)\b)\S{1,60}){0,3} +${OUTCOME}[.!]?$`,
  ].join('|'),
  'iy',
)

/** Whether the word that ends at `end` is a noun in a receipt, as in "Email sent to Bob". */
export function tellsOutcome(text: string, end: number): boolean {
  RECEIPT.lastIndex = end
  return RECEIPT.test(text)
}
