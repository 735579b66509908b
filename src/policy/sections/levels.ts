import * as z from 'zod'
import { keySchema } from '../../protocol/fields.ts'
import { choice, nameField, optionalList, section } from '../fields.ts'
import { LEVELS, type Level } from '../policy.ts'

const levelName = choice(LEVELS)

const levelField = z
  .union([
    z.strictObject({ level: levelName, tags: optionalList(nameField) }),
    levelName.transform((level) => ({ level, tags: [] })),
  ])
  .transform(({ level, tags }): Level => ({ name: level, tags: new Set(tags) }))

const levelsByName = section(z.record(keySchema, levelField)).transform(
  (levels) => new Map(Object.entries(levels)),
)

export const levelsSection = section(z.strictObject({ labels: levelsByName, state: levelsByName }))
