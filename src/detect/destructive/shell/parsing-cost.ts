/** A substitution with nothing in it that could nest, or hide its end. */
const FLAT = /\$\((?:[\w ./|=+%,:*-]|'[\w .#-]*'|"[\w $./#-]*"){0,200}\)/g

/**
 * What parsing a text may cost, known before it is paid. The parser reads a substitution again for
 * each one around it, and its time grows with the square of the here-documents on a line. Quotes
 * could fake the end of a substitution, so all but the plainest count as nested.
 */
export function parsingCost(text: string): number {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0
  const nested = count(/[$<>]\(/g) - count(FLAT)
  return text.length + (text.length * nested) / 4 + count(/<</g) ** 2 / 100
}
