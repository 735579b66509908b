export function parsingCost(text: string): number {
  return text.length
}
