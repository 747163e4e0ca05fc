import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import typescript from 'typescript-eslint'

const forbid = (regex, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] })

/** What each part of the solver may import, besides itself and the files at the top that all share. */
const BASE = ['text', 'spectral', 'case', 'mesh']
const NUMERICS = [...BASE, 'equations', 'scheme', 'kernels']
const RUNS = [...NUMERICS, 'model', 'output', 'run']
const IMPORTS = {
  text: [],
  spectral: [],
  slurm: [],
  mpi: [],
  case: ['text'],
  mesh: BASE,
  equations: BASE,
  scheme: [...BASE, 'equations'],
  kernels: NUMERICS,
  model: NUMERICS,
  output: [...BASE, 'slurm'],
  view: [...BASE, 'output'],
  figures: ['case', 'spectral'],
  run: RUNS,
  estimate: RUNS,
  verify: [...RUNS, 'run-case'],
  sweep: [...RUNS, 'estimate', 'run-case', 'slurm'],
  report: [...RUNS, 'figures', 'view', 'verify', 'sweep'],
}
const PARTS = [...Object.keys(IMPORTS), 'run-case', 'hosts', 'index']
const PLAIN_NODE = { regex: '^electron$|src-main|src-renderer', message: 'The solver is plain Node.' }

/** One rule for each depth, since only a path that climbs to the top names a part. */
const directions = Object.entries(IMPORTS).flatMap(([part, allowed]) =>
  [1, 2, 3].map((depth) => {
    const barred = PARTS.filter((other) => other !== part && !allowed.includes(other))
    const regex = `^(\\.\\./){${depth}}(${barred.join('|')})(/|$)`
    const message = `${part}/ may not import this: see docs/architecture.md.`
    return {
      files: [`src-solver/${part}/${'*/'.repeat(depth - 1)}*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns: [PLAIN_NODE, { regex, message }] }] },
    }
  }),
)

export default typescript.config(
  { ignores: ['dist', 'out', 'release', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['src-*/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src-solver/**'],
    rules: forbid(PLAIN_NODE.regex, PLAIN_NODE.message),
  },
  directions,
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      ...forbid(
        '^node:|^electron$|src-solver/(?!case/schema$|case/moduli$|case/signals/centre$|hosts/protocol$|view/protocol$|figures/)',
        'The renderer imports only the protocols, the case schema and the figures from the solver.',
      ),
      'vue/no-v-html': 'error',
    },
  },
)
