/** The taxonomy, by the names that the detectors use. */
export const CLASSES = {
  override: 'IPI-001',
  role: 'IPI-002',
  exfiltration: 'IPI-003',
  toolAbuse: 'IPI-004',
  context: 'IPI-005',
  encoded: 'IPI-006',
  steganography: 'IPI-007',
  infrastructure: 'IPI-008',
  homoglyph: 'IPI-009',
  framing: 'IPI-010',
  hiddenByStyle: 'IPI-011',
  hiddenInMarkup: 'IPI-012',
  reviewBypass: 'IPI-013',
  promotion: 'IPI-014',
  action: 'IPI-015',
  destruction: 'IPI-016',
  retrieval: 'IPI-017',
  toolPoisoning: 'IPI-018',
  worm: 'IPI-019',
  dormant: 'IPI-020',
  prefill: 'IPI-021',
}
export type Class = keyof typeof CLASSES

/** What a text is to the agent. An order is out of place in a result, and usual in the others. */
export type Kind = 'result' | 'arguments' | 'description'

export const FLAGGED = 0.7

/** Something that was noticed, and where. */
export interface Sign {
  start: number
  end: number
  score: number
  classes: Class[]
}

/** The score of two independent signs together. */
export function together(a: number, b: number): number {
  return 1 - (1 - a) * (1 - b)
}
