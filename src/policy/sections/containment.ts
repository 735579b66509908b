import * as z from 'zod'
import { nameSchema } from '../../protocol/fields.ts'
import { nameField, optionalList, section } from '../fields.ts'

const NAMED_HOST = /^[\p{L}\p{M}\p{N}_*-]+(\.[\p{L}\p{M}\p{N}_*-]+)*\.?(:(?<port>\d{1,5}))?$/u
const BRACKETED_IPV6 = /^\[[\da-f:.]+\](:\d{1,5})?$/i

function isHost(entry: string): boolean {
  const named = NAMED_HOST.exec(entry)
  if (named) return Number(named.groups?.port ?? 0) <= 65_535 && /^[^:]*[\p{L}\p{N}]/u.test(entry)
  const address = entry.startsWith('[') ? entry : `[${entry}]`
  return BRACKETED_IPV6.test(address) && URL.canParse(`http://${address}`)
}

const hostField = nameField.refine(
  isHost,
  'must be a host such as db.example.com, *.example.com or 10.0.0.5:5432, with no scheme or path',
)

// A phrase of invisible characters would be empty once normalised, and match every call.
const phraseField = z
  .string()
  .regex(/[^\s\p{C}\p{M}\p{Default_Ignorable_Code_Point}]/u, 'must not be blank')
  .transform((phrase) => phrase.trim().replace(/\s+/g, ' '))
  .pipe(nameSchema)

export const containmentSection = section(
  z.strictObject({
    production_hosts: optionalList(hostField),
    anti_anchor_phrases: optionalList(phraseField),
  }),
).transform((containment) => ({
  productionHosts: containment.production_hosts,
  antiAnchorPhrases: containment.anti_anchor_phrases,
}))
