import { caseJsonSchema } from './case-json-schema'
import { writeJson } from '../src-solver/output/atomic'

writeJson('resources/case.schema.json', caseJsonSchema())
