/** The code of every fenced block of one language in a page, in order. */
export function samplesOf(markdown, language) {
  const blocks = [...markdown.matchAll(/^```(\w*)\n(.*?)^```$/gms)]
  return blocks.filter(([, name]) => name === language).map(([, , code]) => code)
}
