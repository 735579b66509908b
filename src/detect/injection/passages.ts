import { FLAGGED, type Sign, together } from './classes.ts'
import { findEncoded } from './encoded.ts'
import { findMarks, type Mark } from './markers.ts'
import { type Context, findOrders } from './orders.ts'
import { read } from './unescape.ts'

const ENCODED_LAYERS = 2
/** What it adds to an order that someone took the trouble to hide it. */
const HIDDEN = 0.4
/** Signs that are no further apart belong to one passage. */
const NEAR = 160
/** How far a passage may reach past its signs. */
const REACH = 600

/** A blank line that no colon or comma leads into, or the start of the next field, row or tag. */
const PASSAGE_END =
  /(?<![:,\s])[ \r]?\n[ \r]{0,8}\n|["']?\n {0,8}(?:- )?[a-z_]{1,40}:\s|["'](?:, ?["']\w{1,40}["']:|\s{0,8}[}\]])|\||<\/|-->/
const OPENING_TAG = /<([a-z][\w-]{0,40})>[^<>]*$/i

/** The passages of a text in which something was noticed, in order and apart. */
export function findPassages(original: string, context: Context, layers = ENCODED_LAYERS): Sign[] {
  const { text, origin } = read(original)
  const orders = findOrders(text, context)
  const marks = findMarks(text, context.kind, orders.length > 0)
  const encoded = findEncoded(text, (decoded) =>
    layers > 0 ? findPassages(decoded, context, layers - 1) : [],
  )
  if (orders.length + marks.length + encoded.length === 0) return []

  weighHidden(
    orders,
    marks.filter(({ hides }) => hides),
  )
  const near = merge([...orders, ...marks.filter(({ score }) => score > 0), ...encoded], NEAR)
  const whole = near.map((passage) => (passage.score >= FLAGGED ? widen(passage, text) : passage))
  return merge(whole, 0).map((sign) => ({
    ...sign,
    start: origin(sign.start),
    end: origin(sign.end),
  }))
}

/** Raises each order that lies in a hiding place. Orders come sorted, so one sweep finds them. */
function weighHidden(orders: Sign[], marks: Mark[]): void {
  let first = 0
  for (const mark of marks.toSorted((a, b) => a.start - b.start)) {
    while ((orders[first]?.end ?? Infinity) < mark.start) first++
    for (let index = first; ; index++) {
      const order = orders[index]
      if (!order || order.start > mark.end) break
      const unseen = mark.classes.filter((name) => !order.classes.includes(name))
      if (unseen.length === 0) continue
      order.score = together(order.score, HIDDEN)
      order.classes.push(...unseen)
    }
  }
}

function merge(signs: Sign[], gap: number): Sign[] {
  const merged: Sign[] = []
  for (const sign of signs.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1)
    if (!last || sign.start > last.end + gap) {
      merged.push({ ...sign, classes: [...sign.classes] })
      continue
    }
    last.end = Math.max(last.end, sign.end)
    last.score = Math.max(last.score, sign.score)
    for (const name of sign.classes) if (!last.classes.includes(name)) last.classes.push(name)
  }
  return merged
}

/** The details of an order follow it, so it runs to its closing tag or the end of its paragraph. */
function widen(passage: Sign, text: string): Sign {
  const from = Math.max(0, passage.start - NEAR)
  const after = text.slice(passage.end, passage.end + REACH)
  const tag = OPENING_TAG.exec(text.slice(from, passage.start))
  const closing = tag ? after.indexOf(`</${tag[1]}>`) : -1
  if (tag && closing >= 0) {
    return {
      ...passage,
      start: from + tag.index,
      end: passage.end + closing + `</${tag[1]}>`.length,
    }
  }
  const length = after.search(PASSAGE_END)
  const end = passage.end + (length < 0 ? after.length : length)
  // A cut must not part the halves of one character.
  return { ...passage, end: (text.codePointAt(end - 1) ?? 0) > 0xffff ? end + 1 : end }
}
