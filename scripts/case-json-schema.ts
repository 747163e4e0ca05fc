import { z } from 'zod'
import { caseSchema } from '../src-solver/case/schema'

/** The case file as editors want it described. `npm run schema` writes it to resources/case.schema.json. */
export const caseJsonSchema = (): object => ({
  title: 'Echoform case',
  ...z.toJSONSchema(caseSchema, { io: 'input', target: 'draft-7' }),
})
